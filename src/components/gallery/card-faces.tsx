// What is seen of a video in a grid, and in the list.
import type { ReactNode } from "react";
import type { VideoFile } from "@/api/schemas/files";
import { formatBytes, formatDuration } from "@/api/units";
import { cn } from "@/lib/utils";
import { FilmingDate } from "../blocks/filming-date";
import { LocalDate } from "../blocks/local-date";
import { describeStream } from "../player/stream-status";

interface FaceProps {
  video: VideoFile;
  poster: ReactNode;
  isSelected: boolean;
  /** The card's menu lies over its end. */
  hasMenu: boolean;
}

const badge =
  "pointer-events-none absolute right-1.5 rounded-sm bg-black/75 px-1.5 py-0.5 text-xs font-medium text-white tabular-nums";
const frame =
  "relative aspect-video overflow-hidden bg-muted after:pointer-events-none after:absolute after:inset-0 after:rounded-[inherit] after:inset-ring after:inset-ring-foreground/8";

function statusOf(video: VideoFile): string | undefined {
  if (video.arriving) return "Still arriving";
  return describeStream(video) ?? (video.held && !video.trashedAt ? "Not approved" : undefined);
}

export function TileFace({ video, poster, isSelected, hasMenu }: FaceProps) {
  const { duration } = video;
  const status = statusOf(video);
  return (
    <div className="@container">
      <div
        className={cn(
          frame,
          // Whole pixels, or every other row's posters would be drawn a pixel taller.
          "h-[round(56.25cqw,1px)] w-full",
          "rounded-lg transition-shadow group-hover:shadow-md",
          isSelected && "ring-3 ring-primary ring-offset-2 ring-offset-background",
        )}
      >
        {poster}
        {status && (
          <span
            className={cn(badge, "top-1.5 max-w-[calc(100%-2.75rem)] truncate")}
            title={video.stream?.reason ?? undefined}
          >
            {status}
          </span>
        )}
        {duration !== null && <span className={cn(badge, "bottom-1.5")}>{formatDuration(duration)}</span>}
      </div>
      <div className={cn("mt-2.5", hasMenu && "pr-6")}>
        <Title video={video} />
        <Byline video={video}>
          {video.trashedAt && "Trashed "}
          <LocalDate iso={video.trashedAt ?? video.uploadedAt} />
          <span className="max-sm:hidden"> · {formatBytes(video.size)}</span>
        </Byline>
      </div>
    </div>
  );
}

const COLUMNS = "hidden shrink-0 grid-cols-[4rem_5rem_7rem_7rem] gap-4 text-right tabular-nums xl:grid";

export function ListHeading({ isTrash }: { isTrash: boolean }) {
  return (
    <div
      aria-hidden
      className="hidden h-8 items-center border-b pr-12 pl-2 text-xs font-medium text-muted-foreground xl:flex"
    >
      <span className="grow">Title</span>
      <div className={COLUMNS}>
        {["Length", "Size", "Filmed", isTrash ? "Trashed" : "Uploaded"].map((name) => (
          <span key={name}>{name}</span>
        ))}
      </div>
    </div>
  );
}

export function RowFace({ video, poster, isSelected }: FaceProps) {
  const { duration, takenAt, trashedAt, uploadedAt } = video;
  const [length, size] = [duration === null ? "" : formatDuration(duration), formatBytes(video.size)];
  const date = <LocalDate iso={trashedAt ?? uploadedAt} />;
  return (
    <div
      className={cn(
        "flex h-18 items-center gap-3 border-b pr-10 group-hover:bg-accent/50 sm:pr-12 sm:pl-2",
        isSelected && "bg-primary/10 group-hover:bg-primary/10",
      )}
    >
      <div className={cn(frame, "w-20 shrink-0 rounded-md sm:w-24")}>{poster}</div>
      <div className="min-w-0 grow">
        <Title video={video} />
        <Byline video={video} senderClasses="max-sm:hidden">
          <span className="xl:hidden">
            {length && `${length} · `}
            {size} · {date}
          </span>
          <bdi className="hidden xl:inline">
            {statusOf(video) ??
              (video.tags.join(", ") || (video.width ? `${video.width} × ${video.height}` : video.name))}
          </bdi>
        </Byline>
      </div>
      <div className={cn(COLUMNS, "text-sm text-muted-foreground")}>
        <Cell name="Length">{length}</Cell>
        <Cell name="Size">{size}</Cell>
        <Cell name="Filmed">{takenAt && <FilmingDate video={video} isDayOnly />}</Cell>
        <Cell name={trashedAt ? "Trashed" : "Uploaded"}>{date}</Cell>
      </div>
    </div>
  );
}

function Cell({ name, children }: { name: string; children: ReactNode }) {
  if (!children) return <span aria-hidden>–</span>;
  return (
    <span>
      <span className="sr-only">{name} </span>
      {children}
    </span>
  );
}

function Title({ video: { title, name } }: { video: VideoFile }) {
  return (
    <p
      dir="auto"
      title={name}
      className="h-5 overflow-hidden text-left text-sm font-medium text-ellipsis whitespace-pre"
    >
      {title}
    </p>
  );
}

function Byline({
  video: { uploadedBy },
  senderClasses,
  children,
}: {
  video: VideoFile;
  senderClasses?: string;
  children: ReactNode;
}) {
  return (
    <div className="mt-0.5 flex h-4 text-xs text-muted-foreground">
      <span className="max-w-full shrink-0 overflow-hidden text-ellipsis whitespace-pre">
        {children}
        {uploadedBy && <span className={senderClasses}> · from </span>}
      </span>
      {/* A box of its own, so that a name which runs right to left is cut at its end. */}
      {uploadedBy && <bdi className={cn("truncate", senderClasses)}>{uploadedBy}</bdi>}
    </div>
  );
}
