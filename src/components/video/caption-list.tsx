import { useMutation, useQueryClient } from "@tanstack/react-query";
import { Plus, X } from "lucide-react";
import { useEffect, useRef } from "react";
import type { VideoFile } from "@/api/schemas/files";
import { api } from "../api";
import { IconButton } from "../blocks/icon-button";
import { Button } from "../ui/button";
import { addCaptionFiles } from "../upload/caption-files";
import { filesOfInput } from "../upload/picking";
import { useUploader } from "../upload/upload-context";
import { videoKey } from "./use-video";

/** The owner's list of a video's caption tracks. A caption file dropped on the page lands here too. */
export function CaptionList({ video: { id, name, title, captions } }: { video: VideoFile }) {
  const client = useQueryClient();
  const input = useRef<HTMLInputElement>(null);
  const onSettled = () => client.invalidateQueries({ queryKey: videoKey(id) });
  const { mutate: add } = useMutation({
    mutationFn: (files: File[]) => addCaptionFiles(api, { id, names: [name, title] }, files),
    onSettled,
  });
  const { mutate: remove } = useMutation({
    mutationFn: (trackId: string) =>
      api("DELETE /api/files/{id}/captions/{trackId}", { params: { id, trackId } }),
    onSettled,
  });
  const uploader = useUploader();
  useEffect(() => uploader?.captions.claimStrays(add), [uploader, add]);

  return (
    <section className="mt-4 border-t pt-3 text-sm">
      <div className="flex items-center justify-between">
        <h2 className="text-muted-foreground">Captions</h2>
        <Button
          variant="ghost"
          size="sm"
          className="-mr-2"
          aria-label="Add captions"
          onClick={() => input.current?.click()}
        >
          <Plus /> Add
        </Button>
      </div>
      {/* With no `accept`, since a phone greys out files whose extensions it does not know. */}
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) => add(filesOfInput(currentTarget).map(({ file }) => file))}
      />
      <ul>
        {captions.map((track) => (
          <li key={track.id} className="flex items-center justify-between">
            <span dir="auto" className="truncate">
              {track.label}
            </span>
            <IconButton
              icon={X}
              label={`Remove the track ${track.label}`}
              className="-mr-2"
              onClick={() => remove(track.id)}
            />
          </li>
        ))}
      </ul>
    </section>
  );
}
