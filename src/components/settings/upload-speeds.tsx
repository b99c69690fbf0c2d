"use client";

import { useQuery } from "@tanstack/react-query";
import { type RecentUpload, SLOW_UPLOAD_MBPS } from "@/api/schemas/operations";
import { formatBytes, plural } from "@/api/units";
import { api } from "../api";
import { Section, Waiting } from "./section";

const HEIGHT = 96;
/** So that a slow upload shows beside a fast one. */
const LOWEST_BAR = 3;
/** So that a few uploads don't each fill the width. */
const FEWEST_COLUMNS = 15;

export function UploadSpeeds() {
  const { data, error } = useQuery({
    queryKey: ["recent-uploads"],
    queryFn: ({ signal }) => api("GET /api/recent-uploads", { signal }),
  });
  return (
    <Section title="Upload speeds">
      <div className="min-h-42">
        {!data ? (
          <Waiting error={error}>Reading the latest uploads…</Waiting>
        ) : data.uploads.length > 0 ? (
          <Chart uploads={data.uploads} />
        ) : (
          <p className="grid h-42 place-items-center rounded-lg border border-dashed px-4 text-center text-sm text-muted-foreground">
            Upload a video, and its speed will show here.
          </p>
        )}
      </div>
    </Section>
  );
}

function Chart({ uploads }: { uploads: RecentUpload[] }) {
  const speeds = uploads.map(({ mbps }) => mbps).sort((a, b) => a - b);
  const top = speeds.at(-1) ?? 0;
  const slow = uploads.filter((upload) => upload.slow).length;
  const column = 100 / Math.max(uploads.length, FEWEST_COLUMNS);
  return (
    <figure>
      <figcaption className="text-sm text-muted-foreground">
        <span className="font-medium text-foreground">{speeds[speeds.length >> 1]} Mbit/s</span> is the median
        of {plural(uploads.length, "upload")}.{" "}
        {slow > 0 && (
          <span className="text-warning">
            {slow} ran under {SLOW_UPLOAD_MBPS} Mbit/s.
          </span>
        )}
      </figcaption>
      <p aria-hidden className="mt-2 border-b border-dashed text-xs text-muted-foreground">
        {top} Mbit/s
      </p>
      <svg role="list" aria-label="Speeds, oldest first" width="100%" height={HEIGHT} className="border-b">
        {uploads.map((upload, index) => {
          const height = Math.max(LOWEST_BAR, (HEIGHT * upload.mbps) / top);
          return (
            <rect
              key={upload.id}
              role="listitem"
              x={`${100 - (uploads.length - index - 0.25) * column}%`}
              y={HEIGHT - height}
              width={`${0.75 * column}%`}
              height={height}
              rx={2}
              className={upload.slow ? "fill-warning" : "fill-primary hover:opacity-80"}
            >
              <title>{describe(upload)}</title>
            </rect>
          );
        })}
      </svg>
      <p aria-hidden className="mt-1 text-right text-xs text-muted-foreground">
        Latest
      </p>
    </figure>
  );
}

function describe({ name, bytes, mbps, retries }: RecentUpload): string {
  // A tooltip holds no <bdi>, so Unicode's isolates keep a right-to-left name from reordering the figures.
  const isolated = /[\p{sc=Hebrew}\p{sc=Arabic}]/u.test(name) ? `\u2068${name}\u2069` : name;
  return `${isolated}: ${formatBytes(bytes)} at ${mbps} Mbit/s${retries > 0 ? `, retried ${plural(retries, "time")}` : ""}`;
}
