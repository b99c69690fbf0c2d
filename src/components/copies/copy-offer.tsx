import { WandSparkles } from "lucide-react";
import type { VideoFile } from "@/api/schemas/files";
import { Button } from "../ui/button";
import { ProgressBar } from "../blocks/progress-bar";
import { CopyQuestion } from "./copy-question";
import { isMoving } from "./copy-rows";
import { describeCopy, percentMade } from "./copy-status";
import { offerFor } from "./offer";
import { useLocalCopy } from "./use-copies";

/** How a video's streaming copy stands, with the button that makes it in this browser. */
export function CopyOffer({ video, isInDialog = false }: { video: VideoFile; isInDialog?: boolean }) {
  const { copies, row, make } = useLocalCopy(video);
  const { text, action, fraction } = offerFor(video.stream, row);
  const queue = copies?.queue;
  const isHere = row && (isMoving(row) || row.state.status === "asking");
  return (
    <div
      role="group"
      aria-label="Streaming copy"
      className="overflow-hidden rounded-xl border bg-card text-sm"
    >
      {/* The button is on the left, which the tray never covers on a wide screen. */}
      <div className="flex min-h-16 items-center gap-x-4 gap-y-2.5 p-3 max-sm:flex-col-reverse max-sm:items-stretch">
        {action && (
          <Button
            data-make-playable={isInDialog ? undefined : ""}
            onClick={() => make({ unasked: false, retry: true })}
          >
            <WandSparkles /> {action}
          </Button>
        )}
        {row && isMoving(row) && (
          <Button variant="outline" onClick={() => queue?.pause([row.key])}>
            Pause
          </Button>
        )}
        <div className="grid min-w-0 grow gap-1.5">
          <p role="status" className="wrap-anywhere">
            {text}
          </p>
          {fraction !== undefined && (
            <>
              <ProgressBar label="Streaming copy" percent={percentMade({ fraction })} moving={!action} />
              <p className="text-xs text-muted-foreground tabular-nums">
                {isHere ? describeCopy(row, copies?.isUploading ?? false) : `${percentMade({ fraction })}%`}
              </p>
            </>
          )}
        </div>
      </div>
      {/* A dialog covers the tray, where the question is otherwise asked. */}
      {isInDialog && queue && row?.state.status === "asking" && (
        <CopyQuestion rows={copies.view.get().rows} queue={queue} />
      )}
    </div>
  );
}

/** For a video that fails in this browser although its measurements show no need. */
export function MakeAnyway({ video }: { video: VideoFile }) {
  const { row, make } = useLocalCopy(video);
  if (row && isMoving(row)) return null;
  return (
    <Button className="mt-2 justify-self-center" data-make-playable onClick={() => make({ unasked: false })}>
      <WandSparkles /> Make playable
    </Button>
  );
}
