"use client";

import { LockKeyhole } from "lucide-react";
import { useRef, useState } from "react";
import type { VideoFile } from "@/api/schemas/files";
import { api, apiFor } from "../api";
import { Player } from "../player/player";
import { PasswordForm } from "../shell/password-form";
import { EmptyState } from "../ui/empty-state";
import { useVideo } from "../video/use-video";
import { VideoText } from "../video/video-text";
import { ViewerActions } from "../video/viewer-actions";

interface Opened {
  video: VideoFile;
  allowDownload: boolean;
}

export interface Shared {
  token: string;
  /** Missing until the link's password has been given. */
  opened?: Opened;
}

/** What a share link's holder sees. `embedded`, it is the player alone. */
export function SharedPage({ embedded = false, ...given }: Shared & { embedded?: boolean }) {
  const [{ token, opened }, setShared] = useState<Shared>(given);

  async function unlock(password: string) {
    const {
      token: pass,
      videoId,
      allowDownload,
    } = await api("POST /api/unlock", { body: { link: token, password } });
    const video = await apiFor(pass)("GET /api/files/{id}", { params: { id: videoId } });
    setShared({ token: pass, opened: { video, allowDownload } });
  }

  if (opened) return <SharedVideo token={token} embedded={embedded} {...opened} />;
  return (
    <div className="mx-auto max-w-sm">
      <EmptyState
        icon={LockKeyhole}
        title="This video has a password"
        isPage
        action={<PasswordForm account="share link" action="Watch" submit={unlock} />}
      >
        Whoever sent you the link has it.
      </EmptyState>
    </div>
  );
}

function SharedVideo({
  token,
  embedded,
  video: first,
  allowDownload,
}: Opened & { token: string; embedded: boolean }) {
  const { video, renew } = useVideo(first, token);
  const element = useRef<HTMLVideoElement>(null);
  const downloadUrl = allowDownload ? video.downloadUrl : undefined;
  const player = { video, renew, downloadUrl, videoRef: element };

  if (embedded) {
    return (
      <>
        <h1 className="sr-only">{video.title}</h1>
        <Player {...player} className="aspect-auto h-full max-h-none min-h-0 rounded-none" />
      </>
    );
  }
  return (
    <div className="mx-auto grid max-w-5xl gap-4">
      <Player {...player} />
      <div className="flex flex-wrap items-start justify-between gap-4">
        <VideoText video={video} />
        <div className="flex gap-2">
          <ViewerActions downloadUrl={downloadUrl} currentTime={() => element.current?.currentTime ?? 0} />
        </div>
      </div>
    </div>
  );
}
