"use client";

import { useHydrated } from "./use-hydrated";

const onServer = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeZone: "UTC" });
const inBrowser = new Intl.DateTimeFormat("en", { dateStyle: "medium" });

/** A date in the reader's time zone, which the server can't know. */
export function LocalDate({ iso }: { iso: string }) {
  const format = useHydrated() ? inBrowser : onServer;
  return <time dateTime={iso}>{format.format(new Date(iso))}</time>;
}
