import { hasCode } from "@/api/errors";
import { isStored, readEntry } from "../records/entries";
import { fileOfId } from "../records/ids";
import { FORMAT_VERSION } from "../records/record-format";
import { readStoredDate } from "../library/filming-dates";
import { eraseVideo } from "../library/trash";
import type { Store } from "../records/store";
import type { ListedObject } from "../storage/bucket";
import { adoptedIdOf, adoptedNameOf } from "./candidates";

/**
 * Gives nothing if the gallery has the file already. The marker goes last: until it is there the video is not,
 * and the next scan starts it again.
 */
export async function adopt(
  store: Store,
  object: ListedObject,
): Promise<{ isArchived: boolean } | undefined> {
  const { bucket, layout, records } = store;
  const id = adoptedIdOf(object);
  const adopted = { key: object.key, size: object.size };
  let isArchived = false;
  // Should this fail, the sweep tries again.
  const containerDate = await readStoredDate(store, object).catch((error: unknown) => {
    isArchived = hasCode(error, "archived");
    return undefined;
  });
  const record = { formatVersion: FORMAT_VERSION, name: adoptedNameOf(object.key), adopted, containerDate };
  if (!(await records.createIfMissing(id, record))) {
    // Another scan got here first, or one was cut short.
    const entry = await readEntry(store, id);
    if (isStored(entry) || entry.removed) return undefined;
  }
  await bucket.put(layout.pending + id);
  await store.changes.make(id, () =>
    bucket.put(layout.adopted(id), JSON.stringify(adopted), { type: "application/json" }),
  );
  return { isArchived };
}

/** Asked of the store for this one key, because dropping a video loses its title, tags and links. */
export async function isStillThere({ bucket }: Store, id: string, key: string): Promise<boolean> {
  for await (const object of bucket.list(key, { pageSize: 1 }))
    return fileOfId(adoptedIdOf(object)) === fileOfId(id);
  return false;
}

/** Leaves no `removed` marker, so the file is adopted again should it come back. */
export async function drop(store: Store, id: string): Promise<boolean> {
  const entry = await readEntry(store, id);
  if (!entry.adopted || !isStored(entry)) return false;
  await store.changes.makeRoom(id, () => eraseVideo(store, entry));
  return true;
}
