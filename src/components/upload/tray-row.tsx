import { CircleAlert, CircleCheck, Eye, Pause, Play, RotateCw, X } from "lucide-react";
import Link from "next/link";
import { memo } from "react";
import { isActive } from "@/uploader/state";
import { cn } from "@/lib/utils";
import { ShareNow } from "../share-now/share-now";
import type { Share } from "../share-now/shared-upload";
import { IconButton } from "../blocks/icon-button";
import { Button } from "../ui/button";
import { ProgressBar } from "../blocks/progress-bar";
import { describeRow } from "./row-status";
import { hasFailed, isDone, percentOf, type Row } from "./rows";
import type { Uploader } from "./uploader";

interface TrayRowProps {
  row: Row;
  share?: Share;
  uploader: Uploader;
  isGuest: boolean;
  onReopen(rows: Row[]): void;
  onWatch(file: File): void;
}

export const TrayRow = memo(function TrayRow({
  row,
  share,
  uploader,
  isGuest,
  onReopen,
  onWatch,
}: TrayRowProps) {
  const { key, name, state } = row;
  const resume = () => uploader.command("resume", [key]);
  const underWay = isActive(state) || state.status === "paused";
  const file = underWay && uploader.fileOf(key);
  const videoId = "videoId" in state ? state.videoId : share?.videoId;
  const removal =
    isDone(row) || state.status === "refused"
      ? "Dismiss"
      : state.status === "unfinished"
        ? "Discard"
        : "Cancel";

  return (
    <div data-status={state.status} className="border-t py-2 pr-2 pl-4">
      <div className="flex items-center gap-0.5">
        {isDone(row) && <CircleCheck className="mr-1.5 size-4 shrink-0 text-success" />}
        {hasFailed(row) && <CircleAlert className="mr-1.5 size-4 shrink-0 text-destructive" />}
        <p
          dir="auto"
          title={name}
          className="mr-auto overflow-hidden pr-1 text-sm font-medium text-ellipsis whitespace-pre"
        >
          {videoId && !isGuest ? (
            <Link href={`/v/${videoId}`} prefetch={false} className="-outline-offset-2 hover:underline">
              {name}
            </Link>
          ) : (
            name
          )}
        </p>
        {file && <IconButton icon={Eye} label={`Watch ${name} now`} onClick={() => onWatch(file)} />}
        {underWay && (
          <IconButton
            icon={isActive(state) ? Pause : Play}
            label={`${isActive(state) ? "Pause" : "Resume"} ${name}`}
            onClick={() => uploader.command(isActive(state) ? "pause" : "resume", [key])}
          />
        )}
        {state.status === "failed" && <IconButton icon={RotateCw} label={`Retry ${name}`} onClick={resume} />}
        {state.status === "duplicate" && (
          <Button variant="outline" size="sm" onClick={resume}>
            Upload anyway
          </Button>
        )}
        {state.status === "unfinished" && (
          <Button variant="outline" size="sm" aria-label={`Resume ${name}`} onClick={() => onReopen([row])}>
            Resume
          </Button>
        )}
        <IconButton icon={X} label={`${removal} ${name}`} onClick={() => uploader.remove([row])} />
      </div>
      <div className="grid gap-1.5 pr-2 text-xs text-muted-foreground tabular-nums">
        {(underWay || state.status === "unfinished") && (
          <ProgressBar
            label={name}
            percent={percentOf(row.sent, row.size)}
            segments={row.segments}
            moving={state.status === "sending" || state.status === "finishing"}
          />
        )}
        <p
          className={cn(
            "wrap-anywhere",
            hasFailed(row) && "text-destructive",
            state.status === "waiting" && "text-warning",
          )}
        >
          {describeRow(row)}
        </p>
        {row.notice && <p>{row.notice}</p>}
        {(share ?? (underWay && !isGuest)) && (
          <ShareNow
            name={name}
            share={share}
            isStored={isDone(row)}
            makeLink={() => uploader.shares.makeLink(key)}
          />
        )}
      </div>
    </div>
  );
});
