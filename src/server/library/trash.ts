import { ApiError } from "@/api/errors";
import type { VideoFile } from "@/api/schemas/files";
import type { Context } from "../access/context";
import type { Store } from "../records/store";
import { wakeTranscoder } from "../records/wake-transcoder";
import { describeVideo } from "./describe";
import { type Entry, isStored, readEntry, requireEntry, type StoredEntry } from "../records/entries";
import { isVideoId } from "../records/ids";
import { inParallel } from "../storage/in-parallel";
import { unlessFull } from "../storage/storage-error";

/** A streaming copy can be thousands of objects. */
const DELETES_AT_ONCE = 16;
/** The sweep takes away empty `removed` markers only. This one must stay, or a scan would adopt the file again. */
const REMOVED_FOR_GOOD = "adopted";
const TOO_FULL_TO_TRASH =
  "The gallery's storage is too full to move anything to the trash. Deleting for ever still works, and frees space.";
const TOO_FULL_TO_DROP =
  "The gallery's storage is full, and this video's file is another tool's, which the gallery never deletes. Free some space first.";

export async function trashVideo(context: Context, id: string): Promise<VideoFile> {
  return describeVideo(context, await moveToTrash(context, id));
}

export async function restoreVideo(context: Context, id: string): Promise<VideoFile> {
  return describeVideo(context, await deleteMarker(context, id, "trashed"));
}

export async function moveToTrash(store: Store, id: string): Promise<StoredEntry> {
  const entry = await requireEntry(store, id, isStored);
  if (entry.trashed) return entry;
  const key = store.layout.trashed(id);
  const etag = await store.changes.putMarker(id, "trashed").catch(unlessFull);
  if (etag === undefined) {
    store.changes.noteRefusedTrash(id);
    throw new ApiError("storage_full", TOO_FULL_TO_TRASH);
  }
  return { ...entry, trashed: { key, etag, size: 0, modified: new Date() } };
}

/** Restores or approves a video. */
export async function deleteMarker(store: Store, id: string, name: "trashed" | "held"): Promise<StoredEntry> {
  const entry = await requireEntry(store, id, isStored);
  const marker = entry[name];
  if (marker) await store.changes.deleteMarker(id, name);
  if (marker && name === "trashed") wakeTranscoder(store, entry);
  return { ...entry, [name]: undefined };
}

/**
 * Safe to repeat. A video outside the trash is taken only with `skipTrash`, or if a full store has just refused to
 * put it there, so that a program which trashes and then deletes can empty such a store.
 */
export async function deleteForever(store: Store, id: string, { skipTrash = false } = {}): Promise<void> {
  const entry = await readEntry(store, id);
  const isMeant = isStored(entry) && (skipTrash || store.changes.wasJustRefusedTrash(id));
  if (entry.trashed ?? entry.removed ?? isMeant) return removeVideo(store, entry);
  // It may be listed still, if it was deleted or restored when there was no room for a note.
  if (isVideoId(id)) await store.changes.touch(id);
  throw new ApiError("not_found", "There is no such video in the trash.");
}

/** Marks a video as removed, and erases it. */
export async function removeVideo(store: Store, entry: Entry): Promise<void> {
  if (entry.removed ?? (await markRemoved(store, entry))) return eraseVideo(store, entry);
  // With no marker, the next scan would show its file again.
  if (entry.adopted) throw new ApiError("storage_full", TOO_FULL_TO_DROP);
  await eraseThenMark(store, entry);
}

/** Gives false if the store is too full for the marker. */
export async function markRemoved({ changes }: Store, { id, adopted }: Entry): Promise<boolean> {
  const etag = await changes.putMarker(id, "removed", adopted ? REMOVED_FOR_GOOD : "").catch(unlessFull);
  return etag !== undefined;
}

/** For a full store, where the erasing is what makes room for the marker. Some stores count that room only later. */
export async function eraseThenMark(store: Store, entry: Entry): Promise<void> {
  // A guest may still hold a live URL, and what that puts back must not be published. The sweep drops the hold.
  await store.changes.makeRoom(entry.id, () => eraseVideo(store, { ...entry, held: undefined }));
  await markRemoved(store, entry);
}

/**
 * Deletes a video's bytes, unless they are adopted, and all that was made from them. For an upload, its
 * `removed` marker must be written first, and stays: it hides the id should a crash stop us here, or a live
 * URL put the original back. A video that has no such marker yet is erased within `changes.makeRoom`.
 */
export async function eraseVideo({ bucket, layout, records }: Store, entry: Entry): Promise<void> {
  const { id } = entry;
  const erase = (keys: (string | undefined)[]) =>
    inParallel(keys, DELETES_AT_ONCE, async (key) => key && bucket.delete(key));
  const { fingerprint } = await records.of(entry);
  const prefixes = [
    layout.shareLinks(id),
    layout.assets(id),
    layout.copies + id,
    ...(fingerprint ? [layout.fingerprints(fingerprint) + id] : []),
  ];
  const derived = (await Promise.all(prefixes.map((prefix) => bucket.listAll(prefix)))).flat();
  try {
    await erase([layout.pending + id, ...derived.map(({ key }) => key)]);
    // After those, so that a video with no marker stays in sight for as long as anything of it is left to delete.
    await erase([entry.original?.key ?? layout.arriving + id]);
    // A scan that is cut short finds the video again by this marker. Those that hide it must outlast it.
    await erase([entry.adopted?.key]);
    // The record alone says where the fingerprint's marker is.
    await erase([entry.trashed?.key, entry.held?.key, entry.offered?.key, entry.record?.key]);
  } finally {
    records.forget(id);
  }
}
