import { type ChangeEvent, useId } from "react";
import { filesOfInput } from "./picking";
import { useUploader } from "./upload-context";

export type Picker = ReturnType<typeof usePicker>;

/** The pickers of files and of a folder. Render `inputs` where they stay, since a picker can be open for minutes. */
export function usePicker() {
  const uploader = useUploader();
  const [filesId, folderId] = [useId(), useId()];
  const inputOf = (id: string) => document.getElementById(id) as HTMLInputElement | null;
  const onChange = (event: ChangeEvent<HTMLInputElement>) => uploader?.add(filesOfInput(event.currentTarget));
  return {
    inputs: (
      <>
        {/* With no `accept`, since files are judged by their content and some videos have no extension. */}
        <input id={filesId} type="file" multiple hidden data-video-input onChange={onChange} />
        <input
          id={folderId}
          type="file"
          hidden
          {...{ webkitdirectory: "" }}
          onClick={() => uploader?.expectFiles()}
          onChange={onChange}
        />
      </>
    ),
    chooseVideos: () => void uploader?.choose(inputOf(filesId)),
    chooseFolder: () => inputOf(folderId)?.click(),
  };
}
