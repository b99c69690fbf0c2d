import { CloudUpload, Hourglass } from "lucide-react";
import type { VideoFile } from "@/api/schemas/files";
import { formatDuration } from "@/api/units";
import { describeExpected } from "../player/arrival-words";
import { ProgressBar } from "../blocks/progress-bar";

/** Under the player of an arriving video: how much of it can be watched, and what becomes of the rest. */
export function ArrivalNote({ video: { arriving, lightCopy, duration } }: { video: VideoFile }) {
  if (!arriving || !lightCopy?.url) return null;
  const whole = duration ?? lightCopy.seconds;
  const isWhole = lightCopy.status === "ready";
  const seconds = isWhole ? whole : Math.min(whole, lightCopy.seconds);
  const Icon = arriving.isWaiting ? Hourglass : CloudUpload;
  return (
    <div
      role="group"
      aria-label="Still uploading"
      className="flex gap-3 rounded-xl border bg-card p-3 text-sm"
    >
      <Icon className="mt-0.5 size-4 shrink-0 text-muted-foreground" />
      <div className="grid min-w-0 grow gap-1.5">
        <p className="font-medium tabular-nums">
          {isWhole
            ? "You can watch all of it while the original is uploaded"
            : `${formatDuration(seconds)} of ${formatDuration(whole)} has arrived`}
        </p>
        <ProgressBar
          label="Arrived"
          percent={Math.floor((100 * seconds) / whole)}
          moving={!arriving.isWaiting}
        />
        <p role="status" className="text-xs text-muted-foreground">
          {isWhole && arriving.isWaiting
            ? "The original is waiting for the sender to go on with the upload."
            : describeExpected(arriving) || "The rest is on its way."}
        </p>
      </div>
    </div>
  );
}
