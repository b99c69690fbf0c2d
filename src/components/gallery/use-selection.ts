import { useCallback, useEffect, useEffectEvent, useMemo, useRef, useState } from "react";
import type { VideoFile } from "@/api/schemas/files";
import type { FileFilter, FilePage } from "@/api/schemas/library";
import { isFree, keyOf } from "../blocks/shortcuts";
import { searchOf } from "./queries";
import { useWholeList } from "./use-whole-list";

export type Selection = ReturnType<typeof useSelection>;

const idsOf = (videos: VideoFile[]) => new Set(videos.map(({ id }) => id));

/** The ids from one video to another, in either order. If the first is not in the list, it is the second alone. */
function rangeOf(videos: VideoFile[], first: string | undefined, last: string): string[] {
  const all = videos.map(({ id }) => id);
  const [from, to] = [all.indexOf(first ?? ""), all.indexOf(last)];
  return from < 0 ? [last] : all.slice(Math.min(from, to), Math.max(from, to) + 1);
}

/**
 * Which videos of a list are selected. Shift takes a range, Ctrl-A all, loaded or not, and Escape none.
 * `pages` are those loaded so far, or none for someone who may not select.
 */
export function useSelection(filter: FileFilter, pages: FilePage[] | undefined) {
  const [ids, setIds] = useState<ReadonlySet<string>>(new Set());
  const { videos: whole, gathered, gather, forget } = useWholeList(filter);
  const loaded = useMemo(() => pages?.flatMap(({ files }) => files) ?? [], [pages]);
  const selected = useMemo(() => {
    const byId = new Map([...(whole ?? []), ...loaded].map((video) => [video.id, video]));
    return [...byId.values()].filter(({ id }) => ids.has(id));
  }, [whole, loaded, ids]);

  const anchor = useRef<string>(undefined);
  const latest = useRef(loaded);
  useEffect(() => void (latest.current = loaded), [loaded]);
  const toggle = useCallback((id: string, asRange: boolean) => {
    const range = rangeOf(latest.current, asRange ? anchor.current : id, id);
    anchor.current = id;
    setIds((before) => {
      const after = new Set(before);
      for (const each of range) after[before.has(id) ? "delete" : "add"](each);
      return after;
    });
  }, []);

  /** A step of Shift and an arrow. One back towards the start gives up what the steps before it took. */
  function extend(from: string, to: string) {
    if (!ids.has(from) || anchor.current === undefined) anchor.current = from;
    const [before, after] = [rangeOf(loaded, anchor.current, from), rangeOf(loaded, anchor.current, to)];
    setIds(new Set([...[...ids].filter((id) => !before.includes(id)), ...after]));
  }

  const clear = useCallback(() => {
    forget();
    setIds(new Set());
  }, [forget]);
  const search = searchOf(filter);
  useEffect(() => clear, [search, clear]);

  function selectAll() {
    if (pages?.at(-1)?.nextCursor) gather((videos) => setIds(idsOf(videos)));
    else setIds(idsOf(loaded));
  }

  const isSelecting = selected.length > 0 || gathered !== undefined;
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (loaded.length === 0 || !isFree(event)) return;
    if (event.key === "Escape") clear();
    if (keyOf(event) !== "a" || !(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey) return;
    event.preventDefault();
    if (!event.repeat) selectAll();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKey(event);
    window.addEventListener("keydown", listener);
    return () => window.removeEventListener("keydown", listener);
  }, []);

  return { ids, selected, isSelecting, gathered, toggle, extend, clear, selectAll };
}
