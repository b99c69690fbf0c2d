// A video's title, description and tags, for the owner, who edits them in place.
import { useMutation, useQueryClient } from "@tanstack/react-query";
import { limits } from "@/api/limits";
import type { FileEdit, VideoFile } from "@/api/schemas/files";
import { api } from "../api";
import { LIBRARY } from "../gallery/queries";
import { TagEditor } from "../gallery/tag-editor";
import { EditableText } from "./editable-text";
import { videoKey } from "./use-video";
import { titleClasses } from "./video-text";

function useEdits(video: VideoFile) {
  const client = useQueryClient();
  const key = videoKey(video.id);
  const refresh = () => client.invalidateQueries({ queryKey: [LIBRARY] });
  const edit = useMutation({
    // In turn, so that the text typed last is the one that stays.
    scope: { id: video.id },
    async mutationFn(body: FileEdit) {
      const edited = await api("PATCH /api/files/{id}", { params: { id: video.id }, body, keepalive: true });
      await client.cancelQueries({ queryKey: key });
      client.setQueryData(key, edited);
      void refresh();
    },
  });
  // Only the change is sent, since this page may not know of every tag that the video has by now.
  const retag = useMutation({
    async mutationFn(change: { action: "tag" | "untag"; tags: string[] }) {
      const { failed } = await api("POST /api/bulk", {
        body: { ...change, ids: [video.id] },
        keepalive: true,
      });
      if (failed[0]) throw new Error(failed[0].error.message);
    },
    onSuccess: refresh,
  });
  return { edit, retag };
}

export function EditableTitle({ video }: { video: VideoFile }) {
  const { edit } = useEdits(video);
  return (
    <div className="-my-1">
      <h1 className="sr-only">{video.title}</h1>
      <EditableText
        label="Title"
        value={video.title}
        maxLength={limits.titleLength}
        className={titleClasses}
        onSave={(title) => edit.mutateAsync({ title })}
      />
    </div>
  );
}

export function EditableDescription({ video }: { video: VideoFile }) {
  const { edit, retag } = useEdits(video);
  return (
    <div className="grid grid-cols-1 gap-2">
      <EditableText
        label="Description"
        placeholder="Add a description"
        multiline
        value={video.description}
        maxLength={limits.descriptionLength}
        onSave={(description) => edit.mutateAsync({ description })}
      />
      <TagEditor
        tags={video.tags}
        onAdd={(tags) => retag.mutateAsync({ action: "tag", tags })}
        onRemove={(tags) => retag.mutate({ action: "untag", tags })}
      />
    </div>
  );
}
