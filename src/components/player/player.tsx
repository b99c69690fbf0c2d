"use client";

import { MediaController, MediaLoadingIndicator } from "media-chrome/react";
import { type ReactNode, type RefObject, useEffect, useRef, useState } from "react";
import { cn } from "@/lib/utils";
import { AwaitingArrival, CaughtUp } from "./awaiting-arrival";
import { AwaitingCopy } from "./awaiting-copy";
import { BigPlayButton } from "./big-play-button";
import { CaptionsMenu } from "./captions-menu";
import { ControlBar } from "./control-bar";
import type { Playable } from "./playable";
import { PlaybackProblem } from "./playback-problem";
import { StreamPreload } from "./stream-preload";
import { usePlayback } from "./use-playback";
import { usePlayerKeys } from "./use-player-keys";
import { usePosition } from "./use-position";

interface PlayerProps {
  video: Playable;
  /** Fetches the video again, once its URLs have expired. */
  renew?(): Promise<Playable>;
  /** Offered where the video can't be played. */
  downloadUrl?: string;
  /** More to say where the video can't be played. */
  advice?: ReactNode;
  autoPlay?: boolean;
  className?: string;
  videoRef?: RefObject<HTMLVideoElement | null>;
}

export function Player({ video, renew, downloadUrl, advice, autoPlay, className, videoRef }: PlayerProps) {
  const ownRef = useRef<HTMLVideoElement>(null);
  const ref = videoRef ?? ownRef;
  // Only for the server's page. From then on `usePlayback` sets the source, without losing the place.
  const [firstUrl] = useState(video.stream?.url || video.originalWithheld ? undefined : video.url);
  const [waitsForPlay, setWaitsForPlay] = useState(!autoPlay);
  usePosition(ref, video.id);
  usePlayerKeys(ref);
  const playback = usePlayback(ref, video, renew);
  const { problem, awaitsCopy, retry } = playback;
  const isBlocked = problem !== undefined && problem !== "sound";
  const isCovered = isBlocked || awaitsCopy;

  useEffect(() => {
    if (!autoPlay) return;
    // With the focus, the player gets Up and Down too.
    ref.current?.focus({ preventScroll: true });
    ref.current?.play().catch(({ name }: Error) => setWaitsForPlay(name === "NotAllowedError"));
  }, [autoPlay, ref]);

  return (
    <div
      className={cn(
        "relative aspect-video max-h-[72dvh] w-full overflow-hidden rounded-xl bg-black text-white",
        isBlocked && "min-h-96",
        className,
      )}
    >
      <MediaController
        noHotkeys
        inert={isCovered}
        className="absolute inset-0 size-full"
        suppressHydrationWarning
      >
        <video
          ref={ref}
          slot="media"
          src={firstUrl}
          poster={video.posterUrl ?? undefined}
          aria-label={video.title}
          preload="metadata"
          playsInline
          onPlay={() => setWaitsForPlay(false)}
          // The video may have been started before the page's scripts had loaded.
          onTimeUpdate={({ currentTarget }) => currentTarget.paused || setWaitsForPlay(false)}
          onEnded={() => setWaitsForPlay(true)}
          tabIndex={-1}
          className="size-full outline-none"
          suppressHydrationWarning
        >
          {video.captions?.map(({ id, url, label, language }) => (
            <track key={id} kind="subtitles" src={url} label={label} srcLang={language} />
          ))}
        </video>
        <MediaLoadingIndicator slot="centered-chrome" noAutohide />
        {Boolean(video.captions?.length) && <CaptionsMenu hidden anchor="auto" className="rounded-lg" />}
        <ControlBar video={video} videoRef={ref} playback={playback} isHidden={isCovered} />
      </MediaController>
      {waitsForPlay && !isCovered && <BigPlayButton videoRef={ref} />}
      {!firstUrl && video.stream?.url && <StreamPreload video={video} playlistUrl={video.stream.url} />}
      {awaitsCopy &&
        (video.arriving ? (
          <AwaitingArrival video={video} arriving={video.arriving} />
        ) : (
          <AwaitingCopy video={video} />
        ))}
      {playback.isCaughtUp && !problem && <CaughtUp video={video} />}
      {problem && (
        <PlaybackProblem
          problem={problem}
          video={video}
          downloadUrl={downloadUrl}
          advice={advice}
          onRetry={retry}
        />
      )}
    </div>
  );
}
