import { useSearchParams } from "next/navigation";
import { useEffect, useMemo } from "react";
import type { FileFilter } from "@/api/schemas/library";
import { searchOf } from "./queries";

export const sorts = {
  newest: "Newest",
  oldest: "Oldest",
  title: "Title",
  size: "Largest",
  duration: "Longest",
} satisfies Record<NonNullable<FileFilter["sort"]>, string>;

let lastFilter: FileFilter = {};

/** The list that the user came to a video from, which its previous and next follow. */
export const filterLastShown = () => lastFilter;

/** The search, the tag and the order, which live in the URL. */
export function useFilter() {
  const params = useSearchParams();
  const filter = useMemo((): FileFilter => {
    const sort = params.get("sort") ?? "";
    // Arriving videos take no search, tag or sort.
    if (params.get("view") === "arriving") return { view: "arriving" };
    return {
      q: params.get("q") || undefined,
      tag: params.get("tag") || undefined,
      sort: Object.hasOwn(sorts, sort) ? (sort as keyof typeof sorts) : undefined,
      view: params.get("view") === "held" ? "held" : undefined,
    };
  }, [params]);
  useEffect(() => void (lastFilter = filter.view === "arriving" ? {} : filter), [filter]);

  function change(changes: FileFilter) {
    const search = searchOf({ ...filter, ...changes });
    // Each further letter of a search is no step for Back to go through.
    const step = filter.q && changes.q ? "replaceState" : "pushState";
    if (search === searchOf(filter)) return;
    history[step](null, "", search ? `?${search}` : location.pathname);
    window.scrollTo(0, 0);
  }
  return [filter, change] as const;
}
