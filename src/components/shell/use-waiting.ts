import { useQuery } from "@tanstack/react-query";
import { useEffect, useState, useSyncExternalStore } from "react";
import { api } from "../api";
import { WAITING } from "../gallery/queries";
import { useUploader } from "../upload/upload-context";

/** Counting opens the index, which must not compete with a page's first posters. */
const FIRST_LOOK_MS = 2000;
const LOOK_EVERY_MS = 60_000;
const never = () => () => {};

async function countWaiting(signal: AbortSignal) {
  const [held, arriving] = await Promise.all([
    api("GET /api/files", { query: { view: "held", limit: 1 }, signal }),
    api("GET /api/files", { query: { view: "arriving" }, signal }),
  ]);
  return { held: held.total ?? 0, arriving: arriving.files.length };
}

/** How many videos of guests wait for approval, and how many are shared but not yet stored. It rests during uploads. */
export function useWaiting(): { held: number; arriving: number } {
  const view = useUploader()?.view;
  const isUploading = useSyncExternalStore(
    view?.subscribe ?? never,
    () => Boolean(view?.get().summary.active),
    () => false,
  );
  const [isDue, setDue] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setDue(true), FIRST_LOOK_MS);
    return () => clearTimeout(timer);
  }, []);
  const { data } = useQuery({
    queryKey: [WAITING],
    queryFn: ({ signal }) => countWaiting(signal),
    enabled: isDue && !isUploading,
    refetchInterval: LOOK_EVERY_MS,
  });
  return data ?? { held: 0, arriving: 0 };
}
