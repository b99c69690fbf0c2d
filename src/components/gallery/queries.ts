import { keepPreviousData, type QueryClient, useInfiniteQuery, useQuery } from "@tanstack/react-query";
import type { VideoFile } from "@/api/schemas/files";
import type { FileFilter, FilePage } from "@/api/schemas/library";
import { api } from "../api";
import { idleGap } from "../idle-gap";
import { ageOf } from "../server-clock";

/** Every query about videos has a key that begins with this, so that one call refreshes them all. */
export const LIBRARY = "library";

/** The key of the sidebar's counts. It is apart, since each upload would otherwise have them counted again. */
export const WAITING = "waiting";

const REFRESH_GAP_MS = 1500;

export interface FirstPage {
  filter: FileFilter;
  page: FilePage;
}

/** Gives a function that refreshes what is on screen: at once, and then at a measured pace however often it is called. */
export function refresherFor(client: QueryClient): () => void {
  let wanted = false;
  let running = false;
  async function run() {
    for (running = true; wanted; await new Promise((resolve) => setTimeout(resolve, REFRESH_GAP_MS))) {
      wanted = false;
      await client.invalidateQueries({ queryKey: [LIBRARY] });
    }
    running = false;
  }
  return () => {
    wanted = true;
    if (!running) void run();
  };
}

/** The filter as the address bar shows it, which is also its key. */
export function searchOf({ q, tag, sort, view }: FileFilter): string {
  const fields = Object.entries({ q, tag, sort: sort === "newest" ? undefined : sort, view });
  return new URLSearchParams(
    fields.filter((field): field is [string, string] => Boolean(field[1])),
  ).toString();
}

/** No browser could make a poster of it, so the transcoder, if there is one, will soon have news. */
function awaitsTranscoder(video: VideoFile): boolean {
  return !video.stream && video.measured && !video.posterUrl && (ageOf(video.uploadedAt) ?? 0) < 120_000;
}

export function useVideos(filter: FileFilter, first?: FirstPage) {
  const search = searchOf(filter);
  const isFirst = first && searchOf(first.filter) === search;
  return useInfiniteQuery({
    queryKey: [LIBRARY, "videos", search],
    queryFn: ({ pageParam, signal }) =>
      api("GET /api/files", { query: { ...filter, cursor: pageParam }, signal }),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: (page) => page.nextCursor,
    initialData: isFirst ? { pages: [first.page], pageParams: [undefined] } : undefined,
    placeholderData: keepPreviousData,
    // Kept through a long film, so that Back finds the list as far as it had been scrolled.
    gcTime: 4 * 3600 * 1000,
    refetchInterval({ state: { data, dataUpdateCount } }) {
      const videos = data?.pages.flatMap(({ files }) => files) ?? [];
      const has = (status: string) => videos.some(({ stream }) => stream?.status === status);
      const gap = 5000 * (data?.pages.length ?? 1);
      if (has("working") || filter.view === "arriving" || videos.some(awaitsTranscoder)) return gap;
      return has("waiting") && idleGap(gap, dataUpdateCount);
    },
  });
}

/** They need the index, so they are fetched only once something shows them. */
export function useTags(enabled: boolean) {
  return useQuery({
    queryKey: [LIBRARY, "tags"],
    queryFn: ({ signal }) => api("GET /api/tags", { signal }),
    enabled,
  }).data;
}
