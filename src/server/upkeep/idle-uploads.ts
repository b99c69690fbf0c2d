import { hasCode } from "@/api/errors";
import { dateOfId, ID_PATTERN } from "../records/ids";
import type { Store } from "../records/store";
import type { ListedUpload } from "../storage/bucket";
import type { Chore } from "./chore";
import { IDLE_UPLOAD_DAYS, isOlder } from "./retention";

const OUR_KEY = new RegExp(
  `^(?:videos/(${ID_PATTERN})/original\\.\\w+$|assets/(${ID_PATTERN})/|cache/probe)`,
);

/** Aborts multipart uploads that have had no new part for a week. */
export async function* idleUploads(store: Store, now: Date, after: string): AsyncGenerator<Chore> {
  const prefix = store.layout.prefix;
  for await (const upload of store.bucket.listUploads(prefix, { after })) {
    const [isOurs, originalOf, assetOf] = OUR_KEY.exec(upload.key.slice(prefix.length)) ?? [];
    const id = originalOf ?? assetOf;
    // Where the store does not say when an upload began, it is at most as old as its video.
    const begun = upload.initiated ?? (id ? dateOfId(id) : new Date(0));
    const due = isOurs && isOlder(begun, IDLE_UPLOAD_DAYS, now);
    yield { position: upload.key, clear: due ? () => abortIfIdle(store, upload, now) : undefined };
  }
}

async function abortIfIdle({ bucket }: Store, upload: ListedUpload, now: Date) {
  try {
    const dates = await bucket.partDates(upload);
    // With no date at all, it may be the transcoder's, begun a moment ago for an old video. It holds nothing yet.
    if (!upload.initiated && dates.length === 0 && !/\/original\.\w+$/.test(upload.key)) return undefined;
    if (!dates.every((date) => isOlder(date, IDLE_UPLOAD_DAYS, now))) return undefined;
  } catch (error) {
    if (hasCode(error, "upload_gone")) return undefined;
    throw error;
  }
  await bucket.abortUpload(upload.key, upload.uploadId);
  return "uploads" as const;
}
