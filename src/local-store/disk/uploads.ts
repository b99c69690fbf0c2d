import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { S3Error } from "../s3-error";
import { chooseParts, type NamedPart } from "./choose-parts";
import { discard, syncFolder, withTemporaryFile, writeJson } from "./durable-files";
import { compareKeys } from "./key-index";
import { entryPath, partName, shardPath, type UploadRecord } from "./layout";
import type { IncomingBytes, Objects, Precondition } from "./objects";
import { readParts, tidyCompletedUpload, type Part } from "./parts";
import { Queues } from "./queues";
import { renamePatiently } from "./portable-calls";

interface Upload extends UploadRecord {
  /** Read from disk on first use, so that abandoned uploads cost a start nothing. */
  parts?: Map<number, Part>;
}

/** An upload's parts lie where the finished object's will, so Complete only writes a record. */
export class Uploads {
  readonly #dir: string;
  readonly #objects: Objects;
  readonly #uploads: Map<string, Upload>;
  readonly #ids = new Queues();

  constructor(dir: string, objects: Objects, uploads: Map<string, UploadRecord>) {
    this.#dir = dir;
    this.#objects = objects;
    this.#uploads = uploads;
  }

  list(prefix: string) {
    return [...this.#uploads]
      .filter(([, { key }]) => key.startsWith(prefix))
      .map(([id, { key, modified }]) => ({ id, key, initiated: modified }))
      .sort((a, b) => compareKeys(a.key, b.key) || compareKeys(a.id, b.id));
  }

  async create(key: string, headers: UploadRecord["headers"]): Promise<string> {
    const id = await this.#objects.reserveId(key);
    const record = { key, headers, modified: new Date().toISOString() };
    try {
      await mkdir(entryPath(this.#dir, id, "parts"));
      await writeJson(this.#dir, entryPath(this.#dir, id, "upload"), record);
    } catch (error) {
      await discard(entryPath(this.#dir, id, "upload"));
      await discard(entryPath(this.#dir, id, "parts"));
      throw error;
    }
    this.#uploads.set(id, record);
    return id;
  }

  async putPart(key: string, id: string, number: number, body: IncomingBytes): Promise<Part> {
    this.#find(key, id);
    const folder = entryPath(this.#dir, id, "parts");
    return withTemporaryFile(this.#dir, body.chunks, (temporary) =>
      this.#withParts(key, id, async (parts) => {
        const part = { number, ...body.measure(), modified: new Date() };
        const previous = parts.get(number);
        const path = join(folder, partName(number, part.md5));
        await renamePatiently(temporary, path);
        try {
          await syncFolder(folder);
        } catch (error) {
          if (previous?.md5 !== part.md5) await discard(path);
          throw error;
        }
        parts.set(number, part);
        if (previous && previous.md5 !== part.md5) {
          await rm(join(folder, partName(number, previous.md5)), { force: true });
          await syncFolder(folder);
        }
        return part;
      }),
    );
  }

  listParts(key: string, id: string): Promise<Part[]> {
    return this.#withParts(key, id, async (parts) => [...parts.values()].sort((a, b) => a.number - b.number));
  }

  complete(
    key: string,
    id: string,
    named: NamedPart[],
    size: number | undefined,
    precondition: Precondition,
  ) {
    return this.#withParts(key, id, async (parts, { headers, modified }) => {
      const content = chooseParts(named, parts);
      if (size !== undefined && size !== content.size) {
        throw new S3Error("InvalidRequest", `The parts hold ${content.size} bytes, not ${size}.`);
      }
      // As on S3, the object is as old as its upload.
      const record = await this.#objects.commit(id, { key, headers, modified, ...content }, precondition);
      this.#uploads.delete(id);
      // The object is safe by now, and the next start finishes what fails here.
      await tidyCompletedUpload(this.#dir, id, record).catch(() => {});
      return record;
    });
  }

  abort(key: string, id: string): Promise<void> {
    return this.#ids.run(id, async () => {
      this.#find(key, id);
      await rm(entryPath(this.#dir, id, "upload"), { force: true });
      this.#uploads.delete(id);
      await syncFolder(shardPath(this.#dir, id));
      await discard(entryPath(this.#dir, id, "parts"));
    });
  }

  #find(key: string, id: string): Upload {
    const upload = this.#uploads.get(id);
    if (upload?.key === key) return upload;
    throw new S3Error("NoSuchUpload", "The upload does not exist. It may have been aborted or completed.");
  }

  #withParts<T>(key: string, id: string, task: (parts: Map<number, Part>, upload: Upload) => Promise<T>) {
    return this.#ids.run(id, async () => {
      const upload = this.#find(key, id);
      upload.parts ??= await readParts(this.#dir, id);
      return task(upload.parts, upload);
    });
  }
}
