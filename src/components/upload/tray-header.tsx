import { ChevronDown, ChevronUp, Pause, Play, RotateCw, X } from "lucide-react";
import { useState } from "react";
import { plural } from "@/api/units";
import { IconButton } from "../blocks/icon-button";
import { ConfirmModal } from "../blocks/modal";
import { describeProgress } from "./row-status";
import type { Row, Summary } from "./rows";
import type { Uploader } from "./uploader";

interface TrayHeaderProps {
  uploader: Uploader;
  rows: Row[];
  summary: Summary;
  /** Copies are under way, and will keep the tray open. */
  isCopying: boolean;
  open: boolean;
  onToggle(): void;
  onReopen(rows: Row[]): void;
}

function headline({ active, paused, done, failed, unfinished }: Summary): string {
  if (active > 0) return `Uploading ${plural(active, "video")}`;
  const counts = Object.entries({ uploaded: done, paused, failed, unfinished }).filter(
    ([, count]) => count > 0,
  );
  return (
    counts.map(([state, count]) => `${count.toLocaleString("en")} ${state}`).join(", ") || "Nothing to upload"
  );
}

/** The sum of all uploads, and the commands for all at once. */
export function TrayHeader({
  uploader,
  rows,
  summary,
  isCopying,
  open,
  onToggle,
  onReopen,
}: TrayHeaderProps) {
  const [confirming, setConfirming] = useState(false);
  const having = (status: Row["state"]["status"]) => rows.filter(({ state }) => state.status === status);
  const command = (type: "pause" | "resume", targets: Row[]) =>
    uploader.command(
      type,
      targets.map(({ key }) => key),
    );
  const unfinished = summary.active + summary.paused + summary.unfinished + having("failed").length;
  const many = rows.length > 1;

  function close() {
    uploader.remove(rows);
    uploader.copies?.dismissFinished();
  }

  function resumeAll() {
    command("resume", having("paused"));
    if (summary.unfinished > 0) onReopen(having("unfinished"));
  }

  return (
    <div className="flex min-h-13 items-center gap-0.5 py-2 pr-2 pl-4">
      <div className="mr-auto min-w-0">
        <h2 aria-live="polite" className="text-sm font-semibold">
          {headline(summary)}
        </h2>
        {summary.active > 0 && (many || !open) && (
          <p className="truncate text-xs text-muted-foreground tabular-nums">
            {describeProgress(summary.sent, summary.size, summary.speed)}
          </p>
        )}
      </div>
      {many && summary.active > 0 && (
        <IconButton icon={Pause} label="Pause all" onClick={() => command("pause", rows)} />
      )}
      {many && summary.active === 0 && summary.paused + summary.unfinished > 0 && (
        <IconButton icon={Play} label="Resume all" onClick={resumeAll} />
      )}
      {having("failed").length > 1 && (
        <IconButton icon={RotateCw} label="Retry all" onClick={() => command("resume", having("failed"))} />
      )}
      <IconButton
        icon={open ? ChevronDown : ChevronUp}
        label={open ? "Hide the list" : "Show the list"}
        aria-expanded={open}
        onClick={onToggle}
      />
      <IconButton
        icon={X}
        label={unfinished > 0 ? "Stop all uploads" : isCopying ? "Dismiss the uploads" : "Close the tray"}
        onClick={() => (unfinished > 0 ? setConfirming(true) : close())}
      />
      {confirming && (
        <ConfirmModal
          title={`Cancel ${plural(unfinished, "upload")}?`}
          description="What has been sent of them is removed, and links to them end. Videos that have finished stay in the gallery."
          action={unfinished === 1 ? "Cancel upload" : "Cancel uploads"}
          onConfirm={() => uploader.remove(rows)}
          onClose={() => setConfirming(false)}
        />
      )}
    </div>
  );
}
