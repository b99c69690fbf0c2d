import { useMutation, useQueryClient } from "@tanstack/react-query";
import { Check, ImageUp, Share2, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import type { VideoFile } from "@/api/schemas/files";
import { LIBRARY, searchOf } from "../gallery/queries";
import { useBulk } from "../gallery/use-bulk";
import { filterLastShown } from "../gallery/use-filter";
import { ShareDialog } from "../sharing/share-dialog";
import { IconButton } from "../blocks/icon-button";
import { Button } from "../ui/button";
import { useUploader } from "../upload/upload-context";
import { videoKey } from "./use-video";

interface OwnerActionsProps {
  video: VideoFile;
  currentTime(): number;
  /** The actions that everyone has. */
  children: ReactNode;
}

export function OwnerActions({ video, currentTime, children }: OwnerActionsProps) {
  const router = useRouter();
  const client = useQueryClient();
  const uploader = useUploader();
  const bulk = useBulk();
  const [sharing, setSharing] = useState(false);
  const ids = [video.id];

  const setPoster = useMutation({
    async mutationFn() {
      const result = await uploader?.previews.make({
        videoId: video.id,
        source: video.url,
        posterAt: currentTime(),
      });
      if (result?.error) throw new Error(result.error);
      toast.success("This frame is now the poster");
    },
    onSuccess: () => client.invalidateQueries({ queryKey: [LIBRARY] }),
  });
  const backToList = () => router.push(`/?${searchOf(filterLastShown())}`.replace(/\?$/, ""));

  return (
    <>
      <Button className="mr-1 px-5 max-sm:grow" onClick={() => setSharing(true)}>
        <Share2 /> Share
      </Button>
      {video.held && (
        <Button
          variant="outline"
          className="mr-1"
          disabled={bulk.isPending}
          title="Visitors of a public gallery see a guest's video only once you approve it"
          onClick={() => bulk.mutate({ action: "approve", ids })}
        >
          <Check /> Approve
        </Button>
      )}
      {children}
      <IconButton
        size="icon"
        icon={ImageUp}
        label="Use this frame as the poster"
        disabled={setPoster.isPending || video.arriving !== null}
        onClick={() => setPoster.mutate()}
      />
      <IconButton
        size="icon"
        icon={Trash2}
        label="Delete"
        disabled={bulk.isPending || video.arriving !== null}
        onClick={() => bulk.mutate({ action: "trash", ids }, { onSuccess: backToList })}
      />
      {sharing && (
        <ShareDialog
          video={video}
          onCreated={() => client.invalidateQueries({ queryKey: videoKey(video.id) })}
          onClose={() => {
            setSharing(false);
            uploader?.shares.refreshLink(video.id);
          }}
        />
      )}
    </>
  );
}
