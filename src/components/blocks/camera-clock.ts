// A date of filming is shown and corrected as the camera's clock had it, wherever the reader is.
import type { VideoFile } from "@/api/schemas/files";

type Dated = Pick<VideoFile, "takenAt" | "takenAtOffset" | "takenAtDayOnly">;

const readersOffsetAt = (time: string) => Math.round(-new Date(time).getTimezoneOffset());

/** A date whose UTC fields are what the clock showed. With no word of the camera's zone, it takes the reader's. */
export function clockOf(takenAt: string, offset: number | null): Date {
  return new Date(Date.parse(takenAt) + 60_000 * (offset ?? readersOffsetAt(takenAt)));
}

/** The values for a date field and a time field. */
export function fieldsOf({ takenAt, takenAtOffset, takenAtDayOnly }: Dated) {
  const clock = takenAt ? clockOf(takenAt, takenAtOffset).toISOString() : "";
  return { day: clock.slice(0, 10), time: takenAtDayOnly ? "" : clock.slice(11, 16) };
}

/** What those fields say, as an edit's `takenAt`. The camera's zone stays, if it is known. */
export function takenAtFrom({ takenAtOffset, takenAtDayOnly }: Dated, day: string, time: string): string {
  if (!time) return day;
  const offset = (takenAtDayOnly ? null : takenAtOffset) ?? readersOffsetAt(`${day}T${time}`);
  const [hours, minutes] = [Math.abs(offset) / 60, Math.abs(offset) % 60].map((part) =>
    String(Math.floor(part)).padStart(2, "0"),
  );
  return `${day}T${time}${offset < 0 ? "-" : "+"}${hours}:${minutes}`;
}
