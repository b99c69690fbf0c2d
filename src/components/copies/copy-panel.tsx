import { ChevronDown, ChevronUp, Pause, Play, RotateCw, X } from "lucide-react";
import { useState } from "react";
import { cn } from "@/lib/utils";
import { IconButton } from "../blocks/icon-button";
import { ConfirmModal } from "../blocks/modal";
import { TrayList } from "../blocks/tray-list";
import { CopyLine } from "./copy-line";
import { CopyQuestion } from "./copy-question";
import type { CopyQueue } from "./copy-queue";
import { type CopyRow, isMoving, isOpen } from "./copy-rows";
import { copiesHeadline, describeCopy } from "./copy-status";

interface CopyPanelProps {
  rows: CopyRow[];
  queue: CopyQueue;
  isGuest: boolean;
  isUploading: boolean;
  /** The tray holds no uploads, so this part has its commands. */
  isAlone: boolean;
  open: boolean;
  onToggle(): void;
}

/** What is being made or asked about comes first, then failures, and what is done makes way for what is not. */
function rank(row: CopyRow): number {
  const { status } = row.state;
  return status === "running" || status === "asking" ? 0 : status === "failed" ? 1 : isOpen(row) ? 2 : 3;
}

/** The tray's part for streaming copies. */
export function CopyPanel({ rows, queue, isGuest, isUploading, isAlone, open, onToggle }: CopyPanelProps) {
  const [confirming, setConfirming] = useState(false);
  const keys = rows.map(({ key }) => key);
  const having = (status: string) => rows.flatMap(({ key, state }) => (state.status === status ? key : []));
  const paused = having("paused");
  const running = rows.find(({ state }) => state.status === "running");
  const moves = rows.some(isMoving);
  const isUnfinished = rows.some(isOpen);
  const many = rows.length > 1;
  const safe = many ? "The originals are safely stored." : "The original is safely stored.";

  return (
    <div role="group" aria-label="Streaming copies" className={cn(!isAlone && "border-t")}>
      <div className={cn("flex min-h-13 items-center gap-0.5 py-2 pr-2 pl-4", !isAlone && "bg-muted/60")}>
        <div className="mr-auto min-w-0">
          <h2 aria-live="polite" className="text-sm font-semibold">
            {copiesHeadline(rows)}
          </h2>
          <p className="text-xs text-muted-foreground tabular-nums">
            {running && !open ? describeCopy(running, isUploading) : safe}
            {moves && open && " Keep this tab open."}
          </p>
        </div>
        {many && (moves || paused.length > 0) && (
          <IconButton
            icon={moves ? Pause : Play}
            label={moves ? "Pause all copies" : "Resume all copies"}
            onClick={() => (moves ? queue.pause(keys) : queue.resume(paused))}
          />
        )}
        {having("failed").length > 1 && (
          <IconButton
            icon={RotateCw}
            label="Retry all copies"
            onClick={() => queue.resume(having("failed"))}
          />
        )}
        {isAlone && (
          <IconButton
            icon={open ? ChevronDown : ChevronUp}
            label={open ? "Hide the list" : "Show the list"}
            aria-expanded={open}
            onClick={onToggle}
          />
        )}
        {(isAlone || (many && isUnfinished)) && (
          <IconButton
            icon={X}
            label={isUnfinished ? "Stop all copies" : "Close the tray"}
            onClick={() => (isUnfinished ? setConfirming(true) : queue.remove(keys))}
          />
        )}
      </div>
      <CopyQuestion rows={rows} queue={queue} />
      {open && (
        <TrayList
          rows={rows.toSorted((a, b) => rank(a) - rank(b))}
          isShort={!isAlone}
          renderRow={(row) => (
            <CopyLine row={row} queue={queue} isGuest={isGuest} isUploading={isUploading} />
          )}
        />
      )}
      {confirming && (
        <ConfirmModal
          title="Cancel the unfinished copies?"
          description="What has been made of them is removed. The originals stay in the gallery, and can be made playable later."
          action="Cancel copies"
          onConfirm={() => queue.remove(keys)}
          onClose={() => setConfirming(false)}
        />
      )}
    </div>
  );
}
