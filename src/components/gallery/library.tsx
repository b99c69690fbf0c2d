"use client";

import { CircleCheck, CloudUpload, Film, FolderUp, Plus, SearchX } from "lucide-react";
import { useDeferredValue, useMemo } from "react";
import type { FileFilter } from "@/api/schemas/library";
import { plural } from "@/api/units";
import { EmptyState } from "../blocks/empty-state";
import { IconButton } from "../blocks/icon-button";
import { PageHeading } from "../blocks/page-heading";
import { Button } from "../ui/button";
import { type Picker, usePicker } from "../upload/use-picker";
import { Grid } from "./grid";
import { LibraryActions } from "./library-actions";
import { type FirstPage, searchOf, useVideos } from "./queries";
import { SelectionBar } from "./selection-bar";
import { Toolbar } from "./toolbar";
import { useCardMenu } from "./use-card-menu";
import { useFilter } from "./use-filter";
import { useSelection } from "./use-selection";
import { Welcome } from "./welcome";

const VIEWS = {
  held: {
    title: "From guests",
    about: "They came through an upload link. Visitors see them once you approve them.",
  },
  arriving: {
    title: "Still arriving",
    about: "They are shared already, and their originals have yet to be stored.",
  },
};

export function Library({ isOwner, first }: { isOwner: boolean; first?: FirstPage }) {
  const [filter, changeFilter] = useFilter();
  const query = useVideos(filter, first);
  // Deferred, so that a page of new cards is rendered in slices and never holds up the uploads' progress.
  const pages = useDeferredValue(query.data?.pages);
  const videos = useMemo(() => pages?.flatMap(({ files }) => files) ?? [], [pages]);
  const maySelect = isOwner && filter.view !== "arriving";
  const selection = useSelection(filter, maySelect ? pages : undefined);
  const { renderMenu, dialog } = useCardMenu(videos, maySelect ? selection.toggle : undefined);
  const picker = usePicker();

  const view = filter.view === "held" || filter.view === "arriving" ? VIEWS[filter.view] : undefined;
  const isSearched = Boolean(filter.q ?? filter.tag);
  const hasNone =
    pages !== undefined &&
    videos.length === 0 &&
    !isSearched &&
    !query.isPlaceholderData &&
    pages === query.data?.pages;
  const total = isSearched ? pages?.[0]?.total : undefined;
  const showAll = () => changeFilter({ q: undefined, tag: undefined, view: undefined });
  const isWelcome = isOwner && hasNone && !view;

  return (
    <>
      {isOwner && picker.inputs}
      <PageHeading
        title={view?.title ?? "Videos"}
        actions={isOwner && !isWelcome && <UploadButtons picker={picker} />}
      >
        {view?.about}
      </PageHeading>
      {hasNone || filter.view === "arriving" ? (
        <div className="h-4" />
      ) : (
        <SelectionBar
          selection={maySelect ? selection : undefined}
          actions={<LibraryActions selection={selection} />}
        >
          <Toolbar filter={filter} onChange={changeFilter} />
        </SelectionBar>
      )}
      <p role="status" className="mb-3 text-sm text-muted-foreground empty:hidden">
        {total ? <Matches total={total} tag={filter.tag} /> : null}
      </p>
      <Grid
        query={query}
        videos={videos}
        listKey={searchOf(filter)}
        selection={maySelect ? selection : undefined}
        renderMenu={isOwner ? renderMenu : undefined}
        empty={
          isWelcome ? (
            <Welcome picker={picker} />
          ) : (
            (isSearched || hasNone) && <NoVideos filter={filter} onShowAll={showAll} />
          )
        }
      />
      {dialog}
    </>
  );
}

function UploadButtons({ picker }: { picker: Picker }) {
  return (
    <>
      <IconButton
        icon={FolderUp}
        label="Upload a folder"
        variant="outline"
        size="icon"
        onClick={picker.chooseFolder}
      />
      <Button data-choose-videos onClick={picker.chooseVideos}>
        <Plus /> Upload
      </Button>
    </>
  );
}

function Matches({ total, tag }: { total: number; tag?: string }) {
  return (
    <>
      {plural(total, "video")}
      {tag && (
        <>
          {" "}
          tagged “<bdi>{tag}</bdi>”
        </>
      )}
    </>
  );
}

function NoVideos({ filter: { q, tag, view }, onShowAll }: { filter: FileFilter; onShowAll(): void }) {
  const showAll = (
    <Button variant="outline" onClick={onShowAll}>
      Show all videos
    </Button>
  );
  if (q ?? tag)
    return (
      <EmptyState icon={SearchX} title="No videos match" action={showAll}>
        Search looks at how words begin, in titles, names, descriptions and tags.
      </EmptyState>
    );
  if (view === "held")
    return (
      <EmptyState icon={CircleCheck} title="Nothing is waiting for you" action={showAll}>
        Videos that guests send through an upload link show up here.
      </EmptyState>
    );
  if (view === "arriving")
    return (
      <EmptyState icon={CloudUpload} title="Everything has arrived" action={showAll}>
        A video shows up here from when you share its upload until its original is stored.
      </EmptyState>
    );
  return (
    <EmptyState icon={Film} title="No videos yet">
      They show up here once the owner adds some.
    </EmptyState>
  );
}
