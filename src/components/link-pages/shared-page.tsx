"use client";

import { LockKeyhole } from "lucide-react";
import { useRef } from "react";
import { Player } from "../player/player";
import { PasswordForm } from "../sign-in/password-form";
import { LinkEnded } from "../blocks/dead-ends";
import { EmptyState } from "../blocks/empty-state";
import { ArrivalNote } from "../video/arrival-note";
import { useVideo } from "../video/use-video";
import { VideoDescription, VideoTitle } from "../video/video-text";
import { PageAddress } from "../sharing/page-address";
import { ViewerActions } from "./viewer-actions";
import { type Opened, useUnlocking } from "./use-unlocking";

export interface Shared {
  token: string;
  /** The share link as it is passed on, which never opens without its password. */
  address: string;
  /** Missing until the share link's password has been given. */
  opened?: Opened;
}

/** What a share link's holder sees. `embedded`, it is the player alone. */
export function SharedPage({ token, address, opened, embedded = false }: Shared & { embedded?: boolean }) {
  return (
    <PageAddress value={address}>
      {opened ? (
        <SharedVideo token={token} embedded={embedded} {...opened} />
      ) : (
        <LockedVideo link={token} embedded={embedded} />
      )}
    </PageAddress>
  );
}

function LockedVideo({ link, embedded }: { link: string; embedded: boolean }) {
  const { unlocked, isLooking, unlock } = useUnlocking(link, embedded);
  if (unlocked) return <SharedVideo token={unlocked.token} embedded={embedded} {...unlocked.opened} />;
  if (isLooking) return null;
  return (
    <div className="mx-auto w-full max-w-sm px-2">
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
  const { video, renew, isWithdrawn } = useVideo(first, token);
  const element = useRef<HTMLVideoElement>(null);
  const downloadUrl = allowDownload ? video.downloadUrl : undefined;
  const player = { video, renew, downloadUrl, videoRef: element };

  if (isWithdrawn) return <LinkEnded />;
  if (embedded) {
    return (
      <>
        <h1 dir="auto" className="sr-only">
          {video.title}
        </h1>
        <Player {...player} className="aspect-auto h-full max-h-none min-h-0 rounded-none" />
      </>
    );
  }
  return (
    // As wide as the screen's height allows, with the title still in view.
    <div className="mx-auto grid w-full max-w-[max(40rem,min(90rem,calc(76dvh*16/9)))] grid-cols-1 gap-5 sm:gap-6">
      <Player {...player} className="max-h-dvh max-sm:rounded-none" />
      <div className="grid grid-cols-1 gap-4 max-sm:px-4">
        <div className="flex items-start justify-between gap-x-8 gap-y-4 max-sm:flex-col">
          <VideoTitle video={video} />
          <ViewerActions downloadUrl={downloadUrl} currentTime={() => element.current?.currentTime ?? 0} />
        </div>
        <ArrivalNote video={video} />
        <VideoDescription video={video} />
      </div>
    </div>
  );
}
