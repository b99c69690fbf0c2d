import { Hourglass, LoaderCircle } from "lucide-react";
import { type ReactNode, useCallback, useDeferredValue, useEffect, useRef } from "react";
import { hasCode } from "@/api/errors";
import type { VideoFile } from "@/api/schemas/files";
import { cn } from "@/lib/utils";
import { LoadFailed } from "../blocks/dead-ends";
import { EmptyState } from "../blocks/empty-state";
import { useHydrated } from "../blocks/use-hydrated";
import { Skeleton } from "../ui/skeleton";
import { VideoCard } from "./card";
import { ListHeading } from "./card-faces";
import { onGridKey } from "./grid-keys";
import { useLayout } from "./layout-choice";
import { gridClasses } from "./layouts";
import type { useVideos } from "./queries";
import { useGridWindow } from "./use-grid-window";
import { usePreviews } from "./use-previews";
import type { Selection } from "./use-selection";

interface GridProps {
  query: ReturnType<typeof useVideos>;
  videos: VideoFile[];
  /** Names the list, for returning to one's place in it. */
  listKey: string;
  selection?: Selection;
  /** The items of a card's menu. Cards are drawn again whenever this function changes. */
  renderMenu?(video: VideoFile): ReactNode;
  empty: ReactNode;
}

export function Grid(props: GridProps) {
  const { query, videos, empty } = props;
  const failure = query.error && (
    <LoadFailed message={query.error.message} retry={() => void query.refetch()} />
  );
  if (hasCode(query.failureReason, "index_not_ready") && (query.isPending || query.isPlaceholderData))
    return <NotReady />;
  if (query.isPending) return <Placeholders />;
  if (videos.length === 0) return failure || empty;
  return (
    // A browser that anchored the view to what lies below the cards would follow it down with each new page.
    <div className="[overflow-anchor:none]">
      <Cards {...props} />
      {failure}
    </div>
  );
}

function Cards({ query, videos, listKey, selection, renderMenu }: GridProps) {
  const layout = useLayout();
  // The cards' checkboxes and menus do nothing until the scripts run, and drawing them first would delay the posters.
  const hasControls = useDeferredValue(useHydrated());
  const { hasNextPage, isFetching, isError, fetchNextPage, refetch } = query;
  // The cards may be rendered a little after their page has come.
  const isBehind = videos.length !== query.data?.pages.reduce((sum, { files }) => sum + files.length, 0);
  const { ref, start, end, style, nearEnd, pastEnd } = useGridWindow(
    videos.length,
    listKey,
    hasNextPage || isBehind,
  );
  const wantsMore = nearEnd && hasNextPage && !isBehind && !isFetching && !isError;

  useEffect(() => {
    if (wantsMore) void fetchNextPage();
  }, [wantsMore, videos.length, fetchNextPage]);

  // Once for each lifetime of the URLs, or a poster that is really missing would be asked for without end.
  const renewAt = useRef(0);
  const [firstPage] = query.data?.pages ?? [];
  const lifetimeMs = 1000 * (firstPage?.files[0]?.urlsExpireIn ?? 0);
  const onStale = useCallback(() => {
    if (Date.now() < renewAt.current) return;
    renewAt.current = Date.now() + 0.5 * lifetimeMs;
    void refetch();
  }, [refetch, lifetimeMs]);

  const inView = useCallback(
    () => videos.slice(start, end).filter((_, index) => isInView(ref.current?.children[index])),
    [videos, start, end, ref],
  );
  const previews = usePreviews(inView);

  return (
    <>
      {layout === "list" && <ListHeading isTrash={listKey === "trash"} />}
      <ul
        ref={ref}
        aria-label="Videos"
        aria-busy={query.isPlaceholderData}
        style={style}
        className={cn("grid content-start", gridClasses[layout])}
        onKeyDown={(event) => onGridKey(event, selection)}
      >
        {videos.slice(start, end).map((video, index) => (
          <VideoCard
            key={video.id}
            video={video}
            preview={previews.get(video.id)}
            isRow={layout === "list"}
            renderMenu={renderMenu}
            hasControls={hasControls}
            eager={start + index < 6}
            isSelected={selection?.ids.has(video.id) ?? false}
            isSelecting={selection?.isSelecting ?? false}
            onToggle={selection?.toggle}
            onStale={onStale}
          />
        ))}
      </ul>
      {hasNextPage && !isError && (
        <div role="status" aria-label="Loading more" className={cn("py-8", pastEnd && "sticky bottom-1/2")}>
          <LoaderCircle
            className={cn("mx-auto size-5 text-muted-foreground", query.isFetchingNextPage && "animate-spin")}
          />
        </div>
      )}
    </>
  );
}

function isInView(element?: Element): boolean {
  const box = element?.getBoundingClientRect();
  return box !== undefined && box.bottom > 0 && box.top < window.innerHeight;
}

function NotReady() {
  return (
    <div role="status">
      <EmptyState icon={Hourglass} title="Search is getting ready">
        The gallery is reading through its videos, which can take some minutes if there are very many. The
        results will appear here by themselves.
      </EmptyState>
    </div>
  );
}

function Placeholders() {
  const layout = useLayout();
  return (
    <div role="status" aria-label="Loading videos" className={cn("grid", gridClasses[layout])}>
      {Array.from({ length: 12 }, (_, index) => (
        <Skeleton key={index} className={layout === "list" ? "my-1 h-16" : "mb-12 aspect-video rounded-lg"} />
      ))}
    </div>
  );
}
