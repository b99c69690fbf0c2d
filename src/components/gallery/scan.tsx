"use client";

import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { FolderSearch, LoaderCircle } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { archivedNotice } from "@/api/archived-notice";
import { plural } from "@/api/units";
import { api } from "../api";
import { Button } from "../ui/button";
import { LIBRARY } from "./queries";

/** Scans the whole bucket, one bounded step after another. */
export function ScanButton({ label }: { label: string }) {
  const client = useQueryClient();
  const [found, setFound] = useState(0);
  const { mutate, isPending } = useMutation({
    async mutationFn() {
      const total = { added: 0, archived: 0, dropped: 0 };
      let cursor: string | undefined;
      do {
        const step = await api("POST /api/scan", { body: { cursor } });
        setFound((total.added += step.added));
        total.archived += step.archived;
        total.dropped += step.dropped;
        cursor = step.nextCursor ?? undefined;
      } while (cursor);
      return total;
    },
    onSuccess({ added, archived, dropped }) {
      const gone = dropped > 0 ? ` Dropped ${plural(dropped, "video")} that the bucket no longer has.` : "";
      toast.success(
        `${added > 0 ? `Added ${plural(added, "video")}.` : "There were no new videos."}${archivedNotice(archived)}${gone}`,
      );
    },
    onSettled: () => client.invalidateQueries({ queryKey: [LIBRARY] }),
  });
  return (
    <Button disabled={isPending} onClick={() => mutate()}>
      {isPending ? <LoaderCircle className="animate-spin" /> : <FolderSearch />}
      {isPending ? `Scanning, ${found.toLocaleString("en")} added` : label}
    </Button>
  );
}

/** For an empty gallery on a bucket that other tools have put videos in. */
export function AdoptionOffer() {
  const { data } = useQuery({
    queryKey: ["adoptable"],
    queryFn: ({ signal }) => api("POST /api/scan", { body: { dryRun: true }, signal }),
    gcTime: 0,
  });
  if (!data?.added) return null;
  return (
    <section className="flex flex-wrap items-center justify-between gap-4 rounded-xl border bg-card p-5">
      <div>
        <h2 className="font-semibold">
          This bucket already holds {data.nextCursor && "at least "}
          {plural(data.added, "video")}
        </h2>
        <p className="mt-1 text-sm text-muted-foreground">
          They can be shown here as they are. Nothing is copied, moved or changed.
        </p>
      </div>
      <ScanButton label="Add them to the gallery" />
    </section>
  );
}
