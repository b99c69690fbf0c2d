import { CloudUpload, Hourglass } from "lucide-react";
import type { Arriving } from "@/api/schemas/arrival";
import { describeExpected } from "./arrival-words";
import { CopyProgress } from "./copy-progress";
import type { Playable } from "./playable";

/** Over the poster, while nothing of an arriving video can be played. */
export function AwaitingArrival({ video, arriving }: { video: Playable; arriving: Arriving }) {
  const isImminent = video.lightCopy?.status === "working" && !arriving.isWaiting;
  const Icon = arriving.isWaiting ? Hourglass : CloudUpload;
  return (
    <div className="absolute inset-0 grid overflow-y-auto bg-black/75 p-3 text-center">
      <div className="m-auto flex max-w-sm flex-col items-center gap-2">
        <Icon className="size-7 text-zinc-200" />
        <div role="status" className="grid gap-1">
          <p className="font-semibold">This video is still being uploaded</p>
          <p className="text-sm text-zinc-100">
            {isImminent
              ? "Its beginning will play here as soon as it is ready."
              : "It will start here by itself."}{" "}
            {describeExpected(arriving)}
          </p>
        </div>
        <CopyProgress label="Upload" fraction={Math.min(0.99, arriving.sent / (video.size ?? 1))} />
      </div>
    </div>
  );
}

/** For a viewer who has seen all that has arrived. The controls stay in reach. */
export function CaughtUp({ video: { arriving, lightCopy } }: { video: Playable }) {
  const isComing = lightCopy?.status === "working" && !arriving?.isWaiting;
  return (
    <p
      role="status"
      className="absolute inset-x-2 top-2 mx-auto flex w-fit gap-2 rounded-lg bg-black/85 px-3 py-2 text-sm"
    >
      <Hourglass className="mt-0.5 size-4 shrink-0" />
      <span>
        You have seen all that has arrived. {!isComing && arriving && describeExpected(arriving)} It will go
        on by itself.
      </span>
    </p>
  );
}
