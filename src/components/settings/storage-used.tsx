"use client";

import { useQuery } from "@tanstack/react-query";
import type { Usage } from "@/api/schemas/operations";
import { formatBytes, plural } from "@/api/units";
import { api } from "../api";
import { Section, Waiting } from "./section";

export function StorageUsed() {
  const { data, error } = useQuery({
    queryKey: ["usage"],
    queryFn: ({ signal }) => api("GET /api/usage", { signal }),
    // Each count lists the whole gallery.
    refetchOnWindowFocus: false,
  });
  return (
    <Section title="Storage">
      <div className="min-h-32 sm:min-h-22">
        {data ? <Breakdown {...data} /> : <Waiting error={error}>Counting…</Waiting>}
      </div>
    </Section>
  );
}

function Breakdown({ videos, trash, previewBytes, adopted, complete }: Usage) {
  const portions = [
    { label: plural(videos.count, "video"), bytes: videos.bytes, colour: "bg-chart-1" },
    { label: "Previews and copies", bytes: previewBytes, colour: "bg-chart-2" },
    { label: "Trash", bytes: trash.bytes, colour: "bg-muted-foreground" },
  ];
  const total = portions.reduce((sum, { bytes }) => sum + bytes, 0);
  return (
    <>
      <p className="text-2xl font-semibold tracking-tight">
        {!complete && "At least "}
        {formatBytes(total)}
      </p>
      <div aria-hidden className="mt-3 flex h-2 overflow-hidden rounded-full bg-muted">
        {portions.map(({ label, bytes, colour }) => (
          <span key={label} className={colour} style={{ flexGrow: bytes }} />
        ))}
      </div>
      <dl className="mt-3 flex flex-col gap-x-6 gap-y-1 text-sm sm:flex-row">
        {portions.map(({ label, bytes, colour }) => (
          <div key={label} className="flex justify-between gap-2">
            <dt className="flex items-center gap-2 text-muted-foreground">
              <span className={`size-2 rounded-full ${colour}`} />
              {label}
            </dt>
            <dd className="tabular-nums">{formatBytes(bytes)}</dd>
          </div>
        ))}
      </dl>
      {adopted > 0 && (
        <p className="mt-3 text-sm text-muted-foreground">
          Not counted: {plural(adopted, "video")} that other tools stored in the bucket.
        </p>
      )}
    </>
  );
}
