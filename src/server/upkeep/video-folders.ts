import { asArriving } from "../records/arrivals";
import { type Entry, isRemovedForGood, readEntry, walkEntries } from "../records/entries";
import { eraseVideo, removeVideo } from "../library/trash";
import type { Store } from "../records/store";
import type { Chore, Litter, Upkeep } from "./chore";
import { IDLE_UPLOAD_DAYS, isOlder, judge, urlLifeDays, type Verdict } from "./retention";

type Clear = (store: Store, entry: Entry, now: Date) => Promise<Litter | undefined>;

const clearers: Record<Exclude<Verdict, "keep">, Clear> = {
  "empty-trash": emptyTrash,
  "clear-removed": clearRemoved,
  "drop-record": dropRecord,
  "drop-hold": dropHold,
};

/** Clears old trash, the records of abandoned uploads, and markers that have done their job. */
export async function* videoFolders(store: Upkeep, now: Date, after: string): AsyncGenerator<Chore> {
  const verdictOn = (entry: Entry) => judge(entry, now, urlLifeDays(store.config));

  /** The listing may be minutes old, in which time a video can arrive or be restored. */
  async function clear(id: string) {
    const entry = await readEntry(store, id);
    const verdict = verdictOn(entry);
    return verdict === "keep" ? undefined : clearers[verdict](store, entry, now);
  }

  for await (const entry of walkEntries(store, { after })) {
    yield { position: entry.id, clear: verdictOn(entry) === "keep" ? undefined : () => clear(entry.id) };
  }
}

async function emptyTrash(store: Store, entry: Entry): Promise<Litter> {
  await removeVideo(store, entry);
  return "trash";
}

async function clearRemoved(store: Store, { id }: Entry): Promise<Litter | undefined> {
  const { bucket, layout } = store;
  // Upload tickets never expire, so an upload left open could bring the video back once its marker has gone.
  for await (const { key, uploadId } of bucket.listUploads(layout.video(id))) {
    await bucket.abortUpload(key, uploadId);
  }
  const entry = await readEntry(store, id);
  if (!entry.removed) return undefined;
  await eraseVideo(store, entry);
  if (isRemovedForGood(entry)) return undefined;
  await store.changes.deleteMarker(id, "removed");
  return "markers";
}

/** It writes no `removed` marker and deletes no original, so an upload that finishes meanwhile is kept. */
async function dropRecord(store: Store, entry: Entry, now: Date): Promise<Litter | undefined> {
  const { bucket, layout, records } = store;
  const { id } = entry;
  const record = await records.of(entry);
  const arrival = (await asArriving(store, entry))?.arrival;
  if (arrival && !isOlder(new Date(arrival.heardAt), IDLE_UPLOAD_DAYS, now)) return undefined;
  // Unless it was shared on its way, only a video that was stored has these. Its original may come back, from a backup say.
  const { media, stream, title, description, captions, correctedDate } = record;
  if (!arrival && (media ?? stream ?? title ?? description ?? captions ?? correctedDate)) return undefined;
  if (!(await bucket.listUploads(layout.video(id)).next()).done) return undefined;
  // A Complete takes the upload off that list and makes the original, so this look must come second.
  if ((await readEntry(store, id)).original) return undefined;

  const [linkId] = record.guest?.holder.split("-") ?? [];
  const prefixes = [
    layout.assets(id),
    arrival ? [layout.shareLinks(id), layout.copies + id] : [],
    record.fingerprint ? layout.fingerprints(record.fingerprint) + id : [],
    linkId ? layout.slots(linkId) + id : [],
  ].flat();
  const derived = (await Promise.all(prefixes.map((prefix) => bucket.listAll(prefix)))).flat();
  // A guest may still hold a live URL. Dated afresh, the hold stays until that has expired.
  if (entry.held) await bucket.put(entry.held.key);
  await Promise.all([layout.pending + id, ...derived.map(({ key }) => key)].map((key) => bucket.delete(key)));
  await bucket.delete(layout.record(id));
  records.forget(id);
  if (arrival) await bucket.delete(layout.arriving + id);

  if (!(await readEntry(store, id)).original) return "records";
  const assets = {
    poster: undefined,
    storyboard: undefined,
    captions: undefined,
    stream: undefined,
    light: undefined,
  };
  const restored = { ...record, ...assets };
  await store.changes.make(id, () => records.create(id, restored));
  await bucket.put(layout.pending + id);
  return undefined;
}

async function dropHold({ changes }: Store, { id }: Entry): Promise<Litter> {
  await changes.deleteMarker(id, "held");
  return "markers";
}
