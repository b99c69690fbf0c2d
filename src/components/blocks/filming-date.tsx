import type { VideoFile } from "@/api/schemas/files";
import { clockOf } from "./camera-clock";
import { useHydrated } from "./use-hydrated";

const dayFormat = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeZone: "UTC" });
const timeFormat = new Intl.DateTimeFormat("en", { timeStyle: "short", timeZone: "UTC" });

export function FilmingDate({
  video: { takenAt, takenAtOffset, takenAtDayOnly },
  isDayOnly,
}: {
  video: VideoFile;
  isDayOnly?: boolean;
}) {
  // The server knows neither the reader's zone nor how their browser spaces a time.
  const isInBrowser = useHydrated();
  if (!takenAt) return <span className="text-muted-foreground">Unknown</span>;
  const clock = clockOf(takenAt, takenAtOffset ?? (isInBrowser ? null : 0));
  return (
    <time dateTime={takenAt}>
      {dayFormat.format(clock)}
      {isInBrowser && !takenAtDayOnly && !isDayOnly && `, ${timeFormat.format(clock)}`}
    </time>
  );
}
