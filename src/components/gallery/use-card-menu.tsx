import { useQuery, useQueryClient } from "@tanstack/react-query";
import { Check, CircleCheck, Download, Pencil, Share2, Trash2 } from "lucide-react";
import { useCallback, useState } from "react";
import type { VideoFile } from "@/api/schemas/files";
import { api } from "../api";
import { DownloadLink } from "../player/download-link";
import { ShareDialog } from "../sharing/share-dialog";
import { DropdownMenuItem, DropdownMenuSeparator } from "../ui/dropdown-menu";
import { useUploader } from "../upload/upload-context";
import { LIBRARY } from "./queries";
import { RenameDialog } from "./rename-dialog";
import { useBulk } from "./use-bulk";

/** The owner's menu for each of `videos`, and the dialog that it has opened, which outlives a card that scrolls away. */
export function useCardMenu(
  videos: VideoFile[],
  select: ((id: string, asRange: boolean) => void) | undefined,
) {
  const client = useQueryClient();
  const uploader = useUploader();
  const { mutate } = useBulk();
  const [opened, open] = useState<{ dialog: "share" | "rename"; video: VideoFile }>();

  const renderMenu = useCallback(
    (video: VideoFile) => (
      <>
        {video.held && (
          <DropdownMenuItem onSelect={() => mutate({ action: "approve", ids: [video.id] })}>
            <Check /> Approve
          </DropdownMenuItem>
        )}
        <DropdownMenuItem onSelect={() => open({ dialog: "share", video })}>
          <Share2 /> Share
        </DropdownMenuItem>
        {video.downloadUrl && <DownloadItem video={video} />}
        <DropdownMenuItem onSelect={() => open({ dialog: "rename", video })}>
          <Pencil /> Rename
        </DropdownMenuItem>
        {select && (
          <DropdownMenuItem onSelect={() => select(video.id, false)}>
            <CircleCheck /> Select
          </DropdownMenuItem>
        )}
        {!video.arriving && (
          <>
            <DropdownMenuSeparator />
            <DropdownMenuItem
              variant="destructive"
              onSelect={() => mutate({ action: "trash", ids: [video.id] })}
            >
              <Trash2 /> Move to the trash
            </DropdownMenuItem>
          </>
        )}
      </>
    ),
    [mutate, select],
  );

  if (!opened) return { renderMenu, dialog: null };
  const video = videos.find(({ id }) => id === opened.video.id) ?? opened.video;
  const close = () => {
    open(undefined);
    uploader?.shares.refreshLink(video.id);
  };
  const refresh = () => client.invalidateQueries({ queryKey: [LIBRARY] });
  const dialog =
    opened.dialog === "share" ? (
      <ShareDialog video={video} onCreated={refresh} onClose={close} />
    ) : (
      <RenameDialog video={video} onClose={close} />
    );
  return { renderMenu, dialog };
}

/** A list's URLs may have expired since it was fetched, so the video is fetched again as its menu opens. */
function DownloadItem({ video: { id, downloadUrl } }: { video: VideoFile }) {
  const { data } = useQuery({
    queryKey: ["download", id],
    queryFn: ({ signal }) => api("GET /api/files/{id}", { params: { id }, signal }),
    gcTime: 0,
  });
  return (
    <DropdownMenuItem asChild>
      <DownloadLink href={data?.downloadUrl ?? downloadUrl}>
        <Download /> Download
      </DownloadLink>
    </DropdownMenuItem>
  );
}
