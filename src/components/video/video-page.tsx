"use client";

import { useRef } from "react";
import type { VideoFile } from "@/api/schemas/files";
import { CopyOffer, MakeAnyway } from "../copies/copy-offer";
import { TagEditor } from "../gallery/tag-editor";
import { Player } from "../player/player";
import { TranscoderStatus } from "../player/transcoder-status";
import { NothingHere } from "../blocks/dead-ends";
import { ArrivalNote } from "./arrival-note";
import { CaptionList } from "./caption-list";
import { EditableDescription, EditableTitle } from "./editable-video-text";
import { Neighbours } from "./neighbours";
import { OwnerActions } from "./owner-actions";
import { useCopyNeed } from "./use-copy-need";
import { useVideo } from "./use-video";
import { VideoFacts } from "./video-facts";
import { VideoDescription, VideoTitle } from "./video-text";
import { WatchActions } from "./watch-actions";

export function VideoPage({ first, isOwner }: { first: VideoFile; isOwner: boolean }) {
  const { video, renew, isWithdrawn } = useVideo(first);
  const { canMake, isNeeded } = useCopyNeed(video, isOwner && !video.arriving);
  const element = useRef<HTMLVideoElement>(null);
  const currentTime = () => element.current?.currentTime ?? 0;
  const actions = <WatchActions downloadUrl={video.downloadUrl} currentTime={currentTime} />;

  if (isWithdrawn) return <NothingHere />;
  return (
    <div className="grid gap-5">
      <Player
        video={video}
        renew={renew}
        videoRef={element}
        downloadUrl={video.downloadUrl}
        advice={
          isOwner &&
          !video.arriving &&
          !video.stream &&
          !isNeeded &&
          (canMake ? <MakeAnyway video={video} /> : <TranscoderStatus />)
        }
        className="max-sm:-mx-4 max-sm:-mt-3 max-sm:w-screen max-sm:rounded-none"
        autoPlay
      />
      <div className="grid grid-cols-1 items-start gap-x-10 gap-y-6 xl:grid-cols-[minmax(0,1fr)_20rem]">
        <div className="grid min-w-0 grid-cols-1 gap-4">
          {isOwner ? <EditableTitle video={video} /> : <VideoTitle video={video} />}
          <div className="flex flex-wrap items-center gap-x-1 gap-y-2">
            {isOwner ? (
              <OwnerActions video={video} currentTime={currentTime}>
                {actions}
              </OwnerActions>
            ) : (
              actions
            )}
            <Neighbours id={video.id} />
          </div>
          <ArrivalNote video={video} />
          {isNeeded && <CopyOffer video={video} />}
          {isOwner ? <EditableDescription video={video} /> : <VideoDescription video={video} />}
          {!isOwner && video.tags.length > 0 && <TagEditor tags={video.tags} />}
        </div>
        <section aria-label="Details" className="rounded-xl bg-muted/50 p-4">
          <VideoFacts video={video} mayEdit={isOwner} />
          {isOwner && <CaptionList video={video} />}
        </section>
      </div>
    </div>
  );
}
