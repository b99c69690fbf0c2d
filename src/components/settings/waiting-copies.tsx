"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { WandSparkles } from "lucide-react";
import { plural } from "@/api/units";
import { api } from "../api";
import type { Copies } from "../copies/copies";
import { isMoving } from "../copies/copy-rows";
import { useCopies, useCopyView } from "../copies/use-copies";
import { LIBRARY } from "../gallery/queries";
import { Button } from "../ui/button";
import { Waiting } from "./section";

async function queueAll(copies: Copies): Promise<void> {
  const jobs = [];
  // The whole list comes first, so that one answer to a question serves all of it.
  for (let cursor: string | undefined, isLast = false; !isLast; isLast = cursor === undefined) {
    const page = await api("GET /api/copies", { query: { cursor, limit: 200 } });
    jobs.push(...page.waiting.map(({ id, name }) => ({ videoId: id, name, unasked: false })));
    cursor = page.nextCursor ?? undefined;
  }
  if (jobs.length > 0) await copies.add(jobs);
}

/** How many videos lack their streaming copy, and the button that makes them all in this browser. */
export function WaitingCopies() {
  const copies = useCopies();
  const moving = useCopyView(copies).rows.filter(isMoving).length;
  const { data, error } = useQuery({
    queryKey: [LIBRARY, "waiting-copies"],
    queryFn: ({ signal }) => api("GET /api/copies", { query: { limit: 1 }, signal }),
    enabled: copies !== undefined,
  });
  const start = useMutation({ mutationFn: queueAll });
  if (!copies) return null;

  return (
    <div className="mb-3 flex min-h-10 flex-wrap items-center justify-between gap-x-4 gap-y-2 text-sm">
      {data ? (
        <div className="min-w-48 flex-1">
          <p role="status" className="font-medium">
            {data.total === 0
              ? "No video is waiting for a copy."
              : `${plural(data.total, "video")} ${data.total === 1 ? "is" : "are"} waiting for a copy, or to be checked.`}
          </p>
          <p className="text-muted-foreground">
            {moving > 0
              ? "This browser is making them, one after another. Keep this tab open."
              : data.total > 0
                ? "This browser can make them, one after another. It downloads each original to do so."
                : "When a video needs one, the browser that uploads it makes it."}
          </p>
        </div>
      ) : (
        <Waiting error={error}>Counting…</Waiting>
      )}
      {data && data.total > moving && (
        <Button disabled={start.isPending} onClick={() => start.mutate(copies)}>
          <WandSparkles /> Make all playable
        </Button>
      )}
    </div>
  );
}
