import { createHash } from "node:crypto";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import {
  AbortMultipartUploadCommand,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  DeleteObjectCommand,
  GetObjectCommand,
  ListMultipartUploadsCommand,
  ListObjectsV2Command,
  ListPartsCommand,
  type Part,
  PutObjectCommand,
  type S3Client,
} from "@aws-sdk/client-s3";
import { hasCode } from "@/api/errors";
import { limits } from "@/api/limits";
import type { StoredPart } from "@/api/schemas/uploads";
import type { Ledger } from "./ledger";
import { type ListedObject, readContentsEarly } from "./listing-reader";
import { storeAnswerOf, toApiError } from "./storage-error";
import { StoreClock } from "./store-clock";
import { type AnswerHeaders, StoreTraits } from "./store-traits";

export type { ListedObject };

export interface ListedUpload {
  key: string;
  uploadId: string;
  /** SeaweedFS does not say. */
  initiated?: Date;
}

export interface PutOptions {
  type?: string;
  ifMatch?: string;
  ifNoneMatch?: "*";
  /** In place of the body's own. */
  md5?: Buffer;
  signal?: AbortSignal;
}

/** R2 takes one write a second to a key, and the SDK's own retries can all fall within that second. */
const BUSY_KEY_MS = 1100;
const BUSY_KEY_WAITS = 3;

export const unquote = (etag = "") => etag.replaceAll('"', "");

/** The one door to the bucket. Every failure leaves as an ApiError. */
export class Bucket {
  readonly minPartBytes: number = limits.minPartBytes;
  readonly traits = new StoreTraits();
  private readonly clock = new StoreClock();

  constructor(
    private readonly client: S3Client,
    private readonly name: string,
    private readonly ledger: Ledger,
  ) {
    client.middlewareStack.add(
      (next) => async (request) => {
        const sentAt = performance.now();
        const result = await next(request);
        const { headers } = result.response as { headers: AnswerHeaders };
        this.traits.sawAnswer(headers);
        this.clock.observe(headers.date, performance.now() - sentAt);
        return result;
      },
      // Inside the SDK's reader, so that it sees refusals too.
      { step: "deserialize", priority: "low" },
    );
  }

  /** In milliseconds, by the store's clock. Before the first answer it is this machine's time. */
  now(): number {
    return this.clock.now();
  }

  async get(key: string): Promise<{ body: Uint8Array; etag: string } | undefined> {
    try {
      return await this.call("GetObject", key, async () => {
        const object = await this.client.send(new GetObjectCommand(this.at(key)));
        return {
          body: (await object.Body?.transformToByteArray()) ?? new Uint8Array(),
          etag: unquote(object.ETag),
        };
      });
    } catch (error) {
      if (storeAnswerOf(error).code === "NoSuchKey") return undefined;
      throw error;
    }
  }

  /** The bytes from `start` up to, and without, `end`. There are none past the object's end. */
  async getRange(key: string, start: number, end: number, signal?: AbortSignal): Promise<Uint8Array> {
    const command = new GetObjectCommand({ ...this.at(key), Range: `bytes=${start}-${end - 1}` });
    try {
      return await this.call("GetObject", key, async () => {
        const { Body, ContentLength = 0 } = await this.client.send(command, { abortSignal: signal });
        if (ContentLength <= end - start) return (await Body?.transformToByteArray()) ?? new Uint8Array();
        (Body as Readable).destroy();
        throw new Error("The store answered a request for a range with the whole object.");
      });
    } catch (error) {
      if (storeAnswerOf(error).status === 416) return new Uint8Array();
      throw error;
    }
  }

  /** For an object that is too large to hold. The caller must read the stream to its end, or destroy it. */
  async open(key: string): Promise<Readable | undefined> {
    try {
      const object = await this.call("GetObject", key, () =>
        this.client.send(new GetObjectCommand(this.at(key))),
      );
      return object.Body as Readable;
    } catch (error) {
      if (storeAnswerOf(error).code === "NoSuchKey") return undefined;
      throw error;
    }
  }

  /** Gives the new object's ETag. */
  async put(key: string, body: string | Uint8Array = "", options: PutOptions = {}): Promise<string> {
    const { md5 = createHash("md5").update(body).digest() } = options;
    const command = new PutObjectCommand({
      ...this.at(key),
      // The SDK takes an empty string for a stream of unknown length, and says so on standard error.
      Body: typeof body === "string" ? Buffer.from(body) : body,
      ContentType: options.type ?? "application/octet-stream",
      // A bucket with Object Lock takes no write without it.
      ContentMD5: md5.toString("base64"),
      IfMatch: options.ifMatch,
      IfNoneMatch: options.ifNoneMatch,
    });
    const send = () => this.client.send(command, { abortSignal: options.signal });
    const etag = unquote((await this.call("PutObject", key, send)).ETag);
    if (!options.md5) this.traits.sawWrite(body.length, md5, etag);
    return etag;
  }

  async delete(key: string): Promise<void> {
    await this.call("DeleteObject", key, () => this.client.send(new DeleteObjectCommand(this.at(key))));
  }

  /**
   * Objects in the store's order, which `keyOrderOf` tells. A page is fetched only once the one before it is
   * used up. `after` must begin with `prefix`, and must not be a folder's name without its slash: stores differ there.
   */
  async *list(prefix: string, { after = "", pageSize = 1000 } = {}): AsyncGenerator<ListedObject> {
    let token: string | undefined;
    do {
      const command = new ListObjectsV2Command({
        Bucket: this.name,
        Prefix: prefix,
        MaxKeys: token ? 1000 : pageSize,
        StartAfter: token ? undefined : after || undefined,
        ContinuationToken: token,
      });
      const early = readContentsEarly(command);
      const page = await this.call("ListObjectsV2", prefix, () => this.client.send(command));
      // Emptied, because the command outlives the call, and would keep every object from being collected young.
      for (const object of early.splice(0)) yield object;
      for (const { Key = "", Size = 0, ETag, LastModified = new Date(0) } of page.Contents ?? []) {
        yield { key: Key, size: Size, etag: unquote(ETag), modified: LastModified };
      }
      token = page.IsTruncated ? page.NextContinuationToken : undefined;
    } while (token);
  }

  async listAll(prefix: string): Promise<ListedObject[]> {
    const objects = [];
    for await (const object of this.list(prefix)) objects.push(object);
    return objects;
  }

  /** Gives the store's id for the upload. */
  async createUpload(key: string, type: string): Promise<string> {
    const command = new CreateMultipartUploadCommand({ ...this.at(key), ContentType: type });
    return (await this.call("CreateMultipartUpload", key, () => this.client.send(command))).UploadId ?? "";
  }

  /** Unfinished uploads, in key order on all but MinIO. */
  async *listUploads(prefix: string, { after = "" } = {}): AsyncGenerator<ListedUpload> {
    let markers: { KeyMarker?: string; UploadIdMarker?: string } = { KeyMarker: after || undefined };
    // MinIO takes a prefix for a whole key, but with none it lists all.
    const Prefix = this.traits.isMinio ? "" : prefix;
    for (;;) {
      const command = new ListMultipartUploadsCommand({ Bucket: this.name, Prefix, ...markers });
      const page = await this.call("ListMultipartUploads", prefix, () => this.client.send(command));
      for (const { Key = "", UploadId = "", Initiated } of page.Uploads ?? []) {
        if (Key.startsWith(prefix) && Key > after)
          yield { key: Key, uploadId: UploadId, initiated: Initiated };
      }
      if (!page.IsTruncated || !page.NextKeyMarker) return;
      markers = { KeyMarker: page.NextKeyMarker, UploadIdMarker: page.NextUploadIdMarker };
    }
  }

  async listParts(key: string, uploadId: string): Promise<StoredPart[]> {
    const parts = await this.readParts(key, uploadId);
    return parts.map(({ PartNumber = 0, ETag = "", Size }) => ({ PartNumber, ETag, Size }));
  }

  /** When each part of an upload was stored. A part that the store does not date counts as new. */
  async partDates({ key, uploadId }: ListedUpload): Promise<Date[]> {
    return (await this.readParts(key, uploadId)).map((part) => part.LastModified ?? new Date());
  }

  async completeUpload(key: string, uploadId: string, parts: StoredPart[]): Promise<void> {
    const command = new CompleteMultipartUploadCommand({
      ...this.at(key),
      UploadId: uploadId,
      MultipartUpload: { Parts: parts.map(({ PartNumber, ETag }) => ({ PartNumber, ETag })) },
    });
    await this.call("CompleteMultipartUpload", key, () => this.client.send(command));
  }

  /** Safe to repeat. */
  async abortUpload(key: string, uploadId: string): Promise<void> {
    const command = new AbortMultipartUploadCommand({ ...this.at(key), UploadId: uploadId });
    try {
      await this.call("AbortMultipartUpload", key, () => this.client.send(command));
    } catch (error) {
      if (!hasCode(error, "upload_gone")) throw error;
    }
  }

  private at(key: string) {
    return { Bucket: this.name, Key: key };
  }

  private async readParts(key: string, uploadId: string): Promise<Part[]> {
    const parts: Part[] = [];
    let marker: string | undefined;
    do {
      const command = new ListPartsCommand({ ...this.at(key), UploadId: uploadId, PartNumberMarker: marker });
      const page = await this.call("ListParts", key, () => this.client.send(command));
      parts.push(...(page.Parts ?? []));
      marker = page.IsTruncated ? page.NextPartNumberMarker : undefined;
    } while (marker);
    return parts;
  }

  private async call<T>(operation: string, key: string, send: () => Promise<T>): Promise<T> {
    for (let waits = 0; ; waits++) {
      try {
        return await this.ledger.call(operation, key, send);
      } catch (error) {
        if (storeAnswerOf(error).status !== 429 || waits === BUSY_KEY_WAITS)
          throw toApiError(operation, error);
        await sleep(BUSY_KEY_MS);
      }
    }
  }
}
