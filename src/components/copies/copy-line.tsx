import { CircleAlert, CircleCheck, Pause, Play, RotateCw, X } from "lucide-react";
import Link from "next/link";
import { memo } from "react";
import { cn } from "@/lib/utils";
import { IconButton } from "../blocks/icon-button";
import { ProgressBar } from "../blocks/progress-bar";
import type { CopyQueue } from "./copy-queue";
import { type CopyRow, isMoving, isOpen } from "./copy-rows";
import { describeCopy, percentMade } from "./copy-status";

interface CopyLineProps {
  row: CopyRow;
  queue: CopyQueue;
  isGuest: boolean;
  isUploading: boolean;
}

export const CopyLine = memo(function CopyLine({ row, queue, isGuest, isUploading }: CopyLineProps) {
  const { key, name } = row;
  const { status } = row.state;
  const copy = `the copy of ${name}`;
  const resume = () => queue.resume([key]);
  return (
    <div data-copy-status={status} className="border-t py-2 pr-2 pl-4">
      <div className="flex items-center gap-0.5">
        {status === "ready" && <CircleCheck className="mr-1.5 size-4 shrink-0 text-success" />}
        {status === "failed" && <CircleAlert className="mr-1.5 size-4 shrink-0 text-destructive" />}
        <p
          dir="auto"
          title={name}
          className="mr-auto overflow-hidden pr-1 text-sm font-medium text-ellipsis whitespace-pre"
        >
          {isGuest ? (
            name
          ) : (
            <Link href={`/v/${key}`} prefetch={false} className="-outline-offset-2 hover:underline">
              {name}
            </Link>
          )}
        </p>
        {(isMoving(row) || status === "paused") && (
          <IconButton
            icon={isMoving(row) ? Pause : Play}
            label={`${isMoving(row) ? "Pause" : "Resume"} ${copy}`}
            onClick={isMoving(row) ? () => queue.pause([key]) : resume}
          />
        )}
        {status === "put-off" && <IconButton icon={Play} label={`Make ${copy} now`} onClick={resume} />}
        {status === "failed" && <IconButton icon={RotateCw} label={`Retry ${copy}`} onClick={resume} />}
        <IconButton
          icon={X}
          label={`${isOpen(row) ? "Cancel" : "Dismiss"} ${copy}`}
          onClick={() => queue.remove([key])}
        />
      </div>
      <div className="grid gap-1.5 pr-2 text-xs text-muted-foreground tabular-nums">
        {isOpen(row) && (
          <ProgressBar
            label={`The copy of ${name}`}
            percent={percentMade(row)}
            moving={status === "running"}
          />
        )}
        <p className={cn("wrap-anywhere", status === "failed" && "text-destructive")}>
          {describeCopy(row, isUploading)}
        </p>
      </div>
    </div>
  );
});
