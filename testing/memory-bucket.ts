import { createHash } from "node:crypto";
import { Readable } from "node:stream";
import { toApiError } from "../src/server/storage/storage-error";

const refusal = (operation, name, httpStatusCode) =>
  toApiError(operation, { name, $metadata: { httpStatusCode } });
export const md5Hex = (bytes) => createHash("md5").update(bytes).digest("hex");

/**
 * The server's `Bucket` with no network behind it, for tests of thousands of videos or faults. It pages as S3
 * does, and notes each call. `conditions` is "kept", "refused" as on Backblaze, or "ignored" as on Garage.
 */
export class MemoryBucket {
  minPartBytes = 1;
  traits = { etagsAreMd5s: true, md5Trial: Promise.resolve(true) };
  objects = new Map();
  /** Unfinished multipart uploads by their ids: each one's key, and its parts by number. */
  uploads = new Map();
  calls = [];
  conditions = "kept";
  /** Awaited within a Complete, while the bucket shows neither the upload nor its object. */
  whileJoining = async () => {};
  #keys = [];
  #begun = 0;

  /** Stores an object with no call, as a client's PUT does. */
  store(key, body, etag = md5Hex(body)) {
    if (!this.objects.has(key)) this.#keys.splice(this.#indexAfter(key), 0, key);
    this.objects.set(key, { key, body, etag, size: body.length, modified: new Date() });
    return etag;
  }

  async get(key) {
    this.calls.push(`GET ${key}`);
    return this.objects.get(key);
  }

  async getRange(key, start, end) {
    const object = await this.get(key);
    if (!object) throw refusal("GetObject", "NoSuchKey", 404);
    return object.body.subarray(start, end);
  }

  async open(key) {
    const object = await this.get(key);
    return object && Readable.from([object.body]);
  }

  now() {
    return Date.now();
  }

  async put(key, content = "", { ifMatch, ifNoneMatch } = {}) {
    this.calls.push(`PUT ${key}`);
    if ((ifMatch ?? ifNoneMatch) && this.conditions !== "ignored") {
      if (this.conditions === "refused") throw refusal("PutObject", "NotImplemented", 501);
      const etag = this.objects.get(key)?.etag;
      if (ifMatch ? ifMatch !== `"${etag}"` : etag) throw refusal("PutObject", "PreconditionFailed", 412);
    }
    return this.store(key, Buffer.from(content));
  }

  async delete(key) {
    this.calls.push(`DELETE ${key}`);
    if (this.objects.delete(key)) this.#keys.splice(this.#indexAfter(key) - 1, 1);
  }

  async *list(prefix, { after = "", pageSize = 1000 } = {}) {
    for (let size = pageSize; ; size = 1000) {
      this.calls.push(`LIST ${prefix}`);
      const start =
        after >= prefix ? this.#indexAfter(after) : this.#indexAfter(prefix) - this.objects.has(prefix);
      const page = [];
      for (let at = start; page.length <= size && this.#keys[at]?.startsWith(prefix); at++)
        page.push(this.objects.get(this.#keys[at]));
      yield* page.slice(0, size);
      if (page.length <= size) return;
      after = page[size - 1].key;
    }
  }

  async listAll(prefix) {
    const found = [];
    for await (const object of this.list(prefix)) found.push(object);
    return found;
  }

  async createUpload(key) {
    const uploadId = `upload ${++this.#begun}`;
    this.uploads.set(uploadId, { key, parts: new Map() });
    return uploadId;
  }

  async *listUploads(prefix) {
    for (const [uploadId, { key }] of this.uploads)
      if (key.startsWith(prefix)) yield { key, uploadId, initiated: new Date() };
  }

  async listParts(_key, uploadId) {
    return [...this.#partsOf(uploadId)]
      .sort(([a], [b]) => a - b)
      .map(([PartNumber, { etag, bytes }]) => ({ PartNumber, ETag: etag, Size: bytes.length }));
  }

  async completeUpload(key, uploadId, named) {
    const stored = this.#partsOf(uploadId);
    const parts = named.map(({ PartNumber }) => stored.get(PartNumber));
    // All but the last must be of one size. That is R2's rule, the strictest of any store.
    const fits = (part, index) =>
      part?.etag === named[index].ETag &&
      (index === parts.length - 1 || part.bytes.length === parts[0].bytes.length);
    if (!parts.every(fits)) throw refusal("CompleteMultipartUpload", "InvalidPart", 400);
    this.uploads.delete(uploadId);
    await this.whileJoining();
    this.store(key, Buffer.concat(parts.map(({ bytes }) => bytes)), `joined-${parts.length}`);
  }

  async abortUpload(_key, uploadId) {
    this.uploads.delete(uploadId);
  }

  #partsOf(uploadId) {
    const upload = this.uploads.get(uploadId);
    if (!upload) throw refusal("ListParts", "NoSuchUpload", 404);
    return upload.parts;
  }

  #indexAfter(key) {
    let [low, high] = [0, this.#keys.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#keys[middle] <= key) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Settings for services over a `MemoryBucket`. Nothing is ever sent to this address. */
export const memorySettings = {
  AWS_S3_BUCKET_NAME: "memory",
  AWS_REGION: "us-east-1",
  AWS_ACCESS_KEY_ID: "unused",
  AWS_SECRET_ACCESS_KEY: "unused",
  AWS_ENDPOINT_URL_S3: "http://127.0.0.1",
};
