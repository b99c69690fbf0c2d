"use client";

import { ArchiveRestore, Trash2 } from "lucide-react";
import { useCallback, useMemo, useState } from "react";
import type { VideoFile } from "@/api/schemas/files";
import { plural } from "@/api/units";
import { Button } from "../ui/button";
import { ConfirmModal } from "../blocks/modal";
import { EmptyState } from "../blocks/empty-state";
import { PageHeading } from "../blocks/page-heading";
import { DropdownMenuItem } from "../ui/dropdown-menu";
import { Grid } from "./grid";
import { LayoutChoice } from "./layout-choice";
import { useVideos } from "./queries";
import { SelectionBar } from "./selection-bar";
import { useBulk } from "./use-bulk";
import { useSelection } from "./use-selection";

function consequences(videos: VideoFile[]): string {
  const adopted = videos.filter((video) => video.adopted).length;
  const removed =
    "The files are removed from the bucket, with their posters, captions, streaming copies and links. This can't be undone.";
  const kept = `${plural(adopted, "video")} that another tool stored will only be dropped from the gallery: those files stay in the bucket.`;
  return [adopted < videos.length && removed, adopted > 0 && kept].filter(Boolean).join(" ");
}

const TRASHED = { view: "trash" } as const;

export function Trash() {
  const query = useVideos(TRASHED);
  const videos = useMemo(() => query.data?.pages.flatMap(({ files }) => files) ?? [], [query.data]);
  const selection = useSelection(TRASHED, query.data?.pages);
  const { mutate, isPending } = useBulk();
  const [doomed, setDoomed] = useState<VideoFile[]>();
  const run = (action: "restore" | "delete", chosen: VideoFile[]) =>
    mutate({ action, ids: chosen.map(({ id }) => id) }, { onSuccess: selection.clear });
  const renderMenu = useCallback(
    (video: VideoFile) => (
      <>
        <DropdownMenuItem onSelect={() => mutate({ action: "restore", ids: [video.id] })}>
          <ArchiveRestore /> Restore
        </DropdownMenuItem>
        <DropdownMenuItem variant="destructive" onSelect={() => setDoomed([video])}>
          <Trash2 /> Delete for ever
        </DropdownMenuItem>
      </>
    ),
    [mutate],
  );

  const actions = (
    <>
      <Button
        title="Restore"
        variant="outline"
        disabled={isPending}
        onClick={() => run("restore", selection.selected)}
      >
        <ArchiveRestore /> <span>Restore</span>
      </Button>
      <Button
        title="Delete for ever"
        variant="destructive"
        disabled={isPending}
        onClick={() => setDoomed(selection.selected)}
      >
        <Trash2 /> <span>Delete for ever</span>
      </Button>
    </>
  );
  const empty = (
    <EmptyState icon={Trash2} title="The trash is empty">
      Videos that you delete wait here, in case you change your mind.
    </EmptyState>
  );

  return (
    <>
      <PageHeading title="Trash">Videos here are deleted for ever after 30 days.</PageHeading>
      {videos.length > 0 && (
        <SelectionBar selection={selection} actions={actions}>
          <Button variant="outline" className="mr-auto" onClick={selection.selectAll}>
            Select all
          </Button>
          <LayoutChoice />
        </SelectionBar>
      )}
      {query.isPending && <div className="h-18" />}
      <Grid
        query={query}
        videos={videos}
        listKey="trash"
        selection={selection}
        renderMenu={renderMenu}
        empty={empty}
      />
      {doomed && (
        <ConfirmModal
          title={`Delete ${plural(doomed.length, "video")} for ever?`}
          description={consequences(doomed)}
          action="Delete for ever"
          onConfirm={() => run("delete", doomed)}
          onClose={() => setDoomed(undefined)}
        />
      )}
    </>
  );
}
