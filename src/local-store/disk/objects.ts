import { mkdir, rm } from "node:fs/promises";
import { S3Error } from "../s3-error";
import { discard, syncFolder, withTemporaryFile, writeJson } from "./durable-files";
import { appendToCache } from "./index-cache";
import { KeyIndex, toEntry, type Entry } from "./key-index";
import { entryPath, makeId, objectsPath, shardPath, type ObjectRecord } from "./layout";
import { Queues } from "./queues";
import { readBytes } from "./read-bytes";
import { readObjectRecord } from "./records";
import { renamePatiently } from "./portable-calls";

/** Bytes on their way in. `measure` is good once `chunks` has ended. */
export interface IncomingBytes {
  chunks: AsyncIterable<Buffer>;
  measure(): { size: number; md5: string };
}

/** Throws if a write must not replace what the key holds now. */
export type Precondition = (current: Entry | undefined) => void;

type Reader = (
  record: ObjectRecord,
  bytes: (start: number, end: number) => AsyncIterable<Buffer>,
) => Promise<void>;

/** An object exists from the moment its record is renamed into place until the record is unlinked. */
export class Objects {
  readonly #dir: string;
  readonly #index: KeyIndex;
  readonly #keys = new Queues();
  readonly #syncedShards = new Set<string>();
  readonly #reads = new Map<string, { count: number; retired: boolean }>();

  constructor(dir: string, sortedEntries: Entry[]) {
    this.#dir = dir;
    this.#index = new KeyIndex(sortedEntries);
  }

  list(prefix: string, after: string, limit: number): Entry[] {
    return this.#index.list(prefix, after, limit);
  }

  async reserveId(key: string): Promise<string> {
    const id = makeId(key);
    const shard = shardPath(this.#dir, id);
    if (!this.#syncedShards.has(shard)) {
      await mkdir(shard, { recursive: true });
      await syncFolder(objectsPath(this.#dir));
      this.#syncedShards.add(shard);
    }
    return id;
  }

  async put(key: string, headers: ObjectRecord["headers"], body: IncomingBytes, precondition: Precondition) {
    // Commit checks again; this only spares a doomed write its body.
    precondition(this.#index.get(key));
    const id = await this.reserveId(key);
    const path = entryPath(this.#dir, id, "data");
    await withTemporaryFile(this.#dir, body.chunks, (temporary) => renamePatiently(temporary, path));
    const { size, md5 } = body.measure();
    try {
      return await this.commit(
        id,
        { key, headers, modified: new Date().toISOString(), size, etag: md5 },
        precondition,
      );
    } catch (error) {
      await discard(path);
      throw error;
    }
  }

  /** Makes the synced bytes under `id` the key's content. */
  async commit(id: string, draft: Omit<ObjectRecord, "generation">, precondition: Precondition) {
    const { record, previous } = await this.#keys.run(draft.key, async () => {
      const previous = this.#index.get(draft.key);
      precondition(previous);
      const record: ObjectRecord = { ...draft, generation: (await this.#generationOf(previous)) + 1 };
      const path = entryPath(this.#dir, id, "json");
      try {
        await writeJson(this.#dir, path, record);
      } catch (error) {
        await discard(path);
        throw error;
      }
      this.#index.set(toEntry(id, record));
      if (previous) await discard(entryPath(this.#dir, previous.id, "json"));
      return { record, previous };
    });
    await appendToCache(this.#dir, toEntry(id, record));
    if (previous) await this.#retire(previous.id);
    return record;
  }

  async delete(key: string): Promise<void> {
    const deleted = await this.#keys.run(key, async () => {
      const entry = this.#index.get(key);
      if (!entry) return undefined;
      // The record of a completed upload must not outlive the object's, or the upload would come back.
      await rm(entryPath(this.#dir, entry.id, "upload"), { force: true });
      await rm(entryPath(this.#dir, entry.id, "json"), { force: true });
      this.#index.delete(key);
      await syncFolder(shardPath(this.#dir, entry.id));
      return entry;
    });
    if (deleted) await this.#retire(deleted.id);
  }

  /** The bytes stay on disk until `reader` ends, whatever happens to the key meanwhile. */
  async read(key: string, reader: Reader): Promise<void> {
    const { id, record, reads } = await this.#keys.run(key, async () => {
      const id = this.#index.get(key)?.id;
      if (!id) throw new S3Error("NoSuchKey", "The specified key does not exist.");
      const record = await readObjectRecord(this.#dir, id);
      const reads = this.#reads.get(id) ?? { count: 0, retired: false };
      reads.count++;
      this.#reads.set(id, reads);
      return { id, record, reads };
    });
    try {
      await reader(record, (start, end) => readBytes(this.#dir, id, record, start, end));
    } finally {
      if (--reads.count === 0) {
        this.#reads.delete(id);
        if (reads.retired) await this.#retire(id);
      }
    }
  }

  async #generationOf(entry: Entry | undefined): Promise<number> {
    // A damaged record must not stop its key from being written again.
    const record = entry && (await readObjectRecord(this.#dir, entry.id).catch(() => undefined));
    return record?.generation ?? 0;
  }

  async #retire(id: string): Promise<void> {
    const reads = this.#reads.get(id);
    if (reads) reads.retired = true;
    else
      for (const kind of ["upload", "data", "parts"] as const) await discard(entryPath(this.#dir, id, kind));
  }
}
