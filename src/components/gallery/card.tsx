import { EllipsisVertical } from "lucide-react";
import Link from "next/link";
import { memo, type MouseEvent, type ReactNode } from "react";
import type { VideoFile } from "@/api/schemas/files";
import { cn } from "@/lib/utils";
import type { Preview } from "@/workers/preview-messages";
import { Menu } from "../blocks/menu";
import { Button } from "../ui/button";
import { Checkbox } from "../ui/checkbox";
import { RowFace, TileFace } from "./card-faces";
import { Poster } from "./poster";
import { useLongPress } from "./use-long-press";

interface CardProps {
  video: VideoFile;
  /** What this page has made of the video since the list was fetched. */
  preview?: Preview;
  isRow: boolean;
  eager: boolean;
  isSelected: boolean;
  isSelecting: boolean;
  /** Whether the checkbox and the menu are drawn yet. */
  hasControls: boolean;
  /** Missing for those who may not select. */
  onToggle?(id: string, asRange: boolean): void;
  /** Missing for those who get no menu. */
  renderMenu?(video: VideoFile): ReactNode;
  onStale(): void;
}

export const VideoCard = memo(function VideoCard({
  video: listed,
  preview,
  isRow,
  eager,
  isSelected,
  isSelecting,
  hasControls,
  onToggle,
  renderMenu,
  onStale,
}: CardProps) {
  const video = listed.posterUrl ? listed : { ...listed, ...preview };
  const { id, title, trashedAt } = video;
  const longPress = useLongPress(onToggle && (() => onToggle(id, false)));

  function onClick(event: MouseEvent) {
    if (onToggle && (isSelecting || event.shiftKey || trashedAt)) {
      event.preventDefault();
      onToggle(id, event.shiftKey);
    } else if (video.stream?.url) {
      // It downloads while the video's page does. The player reports a failure.
      import("hls.js").catch(() => undefined);
    }
  }

  const Face = isRow ? RowFace : TileFace;
  const poster = <Poster video={video} eager={eager} onStale={onStale} />;
  const face = (
    <Face video={video} poster={poster} isSelected={isSelected} hasMenu={renderMenu !== undefined} />
  );
  return (
    <li data-id={id} className="group relative min-w-0 select-none">
      {trashedAt ? (
        <div onClick={onClick} className="cursor-pointer">
          {face}
        </div>
      ) : (
        <Link
          data-card
          href={`/v/${id}`}
          prefetch={false}
          draggable={false}
          onClick={onClick}
          {...longPress}
          className={cn(
            "block rounded-lg",
            onToggle && "[-webkit-touch-callout:none]",
            isRow ? "-outline-offset-2" : "outline-offset-4",
          )}
        >
          {face}
        </Link>
      )}
      {hasControls && onToggle && (
        <Checkbox
          aria-label={`Select ${title}`}
          checked={isSelected}
          onClick={({ shiftKey }) => onToggle(id, shiftKey)}
          className={cn(
            "absolute size-6 rounded-full border-2 border-white bg-black/35 shadow-sm data-[state=checked]:border-white",
            isRow ? "top-6 left-1.5 sm:left-3.5" : "top-2 left-2",
            !isSelecting &&
              !trashedAt &&
              "opacity-0 group-hover:opacity-100 group-has-focus-visible:opacity-100 pointer-coarse:pointer-events-none",
          )}
        />
      )}
      {hasControls && renderMenu && (
        <Menu
          trigger={
            // The browser's own tooltip, since a page has up to 180 of these.
            <Button
              variant="ghost"
              size="icon-sm"
              aria-label={`Actions for ${title}`}
              title="Actions"
              className={cn(
                "absolute text-muted-foreground",
                isRow
                  ? "top-1/2 -right-2 -translate-y-1/2 sm:right-1"
                  : "-right-2 bottom-1.5 touch:-right-3.5 touch:bottom-0",
              )}
            >
              <EllipsisVertical />
            </Button>
          }
        >
          {renderMenu(video)}
        </Menu>
      )}
    </li>
  );
});
