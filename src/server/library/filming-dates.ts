// A video's date of filming: how the API gives it, how a user corrects it, and how a stored video gets it.
import { ApiError, hasCode } from "@/api/errors";
import type { FilmingDate } from "@/api/schemas/dates";
import { parseDate } from "@/media/dates/calendar";
import { readContainerDate } from "@/media/dates/container-date";
import { DATE_MAY_LEAD_MS, dateTaken } from "../records/date-taken";
import { isStored, readEntry, type StoredEntry } from "../records/entries";
import { originalOf } from "../records/original";
import { emptyRecord, type VideoRecord } from "../records/record-format";
import type { Store } from "../records/store";

const FIRST_FILM = "1888";

export function describeDate(id: string, record: VideoRecord) {
  const date = dateTaken(id, record);
  return {
    takenAt: date?.at ?? null,
    takenAtOffset: date?.offset ?? null,
    takenAtDayOnly: date?.dayOnly ?? false,
  };
}

/** What an edit's `takenAt` makes of the record's `correctedDate`. */
export function correctionFrom(takenAt: string | null, now: number): FilmingDate | null | undefined {
  if (takenAt === null) return null;
  if (takenAt === "") return undefined;
  const refusal = (problem: string) => new ApiError("invalid_request", `The date of filming ${problem}.`);
  const date = parseDate(takenAt);
  if (!date) throw refusal("must be a real day or time, such as 2024-01-31 or 2024-01-31T14:25:00+01:00");
  if (date.at < FIRST_FILM) throw refusal(`can't be before ${FIRST_FILM}`);
  if (Date.parse(date.at) > now + DATE_MAY_LEAD_MS) throw refusal("can't be in the future");
  return date;
}

/** Reads a file's headers in the bucket, by range. */
export function readStoredDate(
  { bucket }: Pick<Store, "bucket">,
  { key, size }: { key: string; size: number },
  signal?: AbortSignal,
): Promise<FilmingDate | null> {
  return readContainerDate((start, end) => bucket.getRange(key, start, end, signal), size);
}

/** Notes in a video's record what its container says, unless that has been done. Gives whether it did. */
export async function lookForDate(store: Store, entry: StoredEntry, signal?: AbortSignal): Promise<boolean> {
  const record = await store.records.of(entry);
  // A damaged record is left for its owner to mend.
  if (record.containerDate !== undefined || (entry.record && record === emptyRecord)) return false;
  const original = await originalOf(store, entry, record);
  if (!original) return false;
  const containerDate = await readStoredDate(store, original, signal).catch((error: unknown) => {
    // Asking again each day would not bring it out of the archive.
    if (hasCode(error, "archived")) return null;
    throw error;
  });
  try {
    await store.records.edit(entry.id, async (latest) => {
      // A video that was deleted meanwhile must not get its record back.
      if (latest === emptyRecord && !isStored(await readEntry(store, entry.id)))
        throw new ApiError("not_found");
      return { ...latest, containerDate: latest.containerDate ?? containerDate };
    });
    return true;
  } catch (error) {
    if (hasCode(error, "not_found")) return false;
    throw error;
  }
}
