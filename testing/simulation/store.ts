import { createHash } from "node:crypto";
import type { SignedPut } from "@/api/schemas/fields";
import type { Clock, StoreAnswer } from "@/uploader/ports";
import { MemoryBucket } from "../memory-bucket";

/** What a URL was signed for. */
export interface Grant {
  /** A video's id, or "probe". */
  id: string;
  partNumber?: number;
  key: string;
  uploadId?: string;
  size: number;
  md5?: string;
}

export interface StoreOptions {
  hosts?: string[];
  spareHosts?: string[];
  /** ETags are not MD5s, and differ with each PUT, as with SSE-KMS. */
  encrypted?: boolean;
  /** Only parts' ETags are like that, so that the gallery's own writes don't show it. */
  encryptsParts?: boolean;
  hidesEtags?: boolean;
  urlSeconds?: number;
}

export const refusal = (status: number, code: string): StoreAnswer => ({
  status,
  body: `<Error><Code>${code}</Code></Error>`,
});

/** The bucket as clients meet it: it takes a PUT only as it was signed. */
export class FakeStore {
  readonly bucket = new MemoryBucket();
  readonly uploads = this.bucket.uploads;
  /** Parts that were signed for a second MD5. The gallery can't notice that, so the engine must never ask. */
  readonly signedTwice: string[] = [];
  full = false;
  private readonly grants: (Grant & { expiresAt: number })[] = [];
  private readonly partMd5s = new Map<string, string>();
  private puts = 0;

  constructor(
    private readonly clock: Clock,
    private readonly options: StoreOptions,
  ) {
    this.bucket.traits.etagsAreMd5s = !options.encrypted;
  }

  get hosts(): string[] {
    return this.options.hosts ?? ["a"];
  }

  get partCount(): number {
    return [...this.uploads.values()].reduce((sum, { parts }) => sum + parts.size, 0);
  }

  sign({ key, part, size, md5 }): SignedPut {
    const { spareHosts = [], urlSeconds = 900 } = this.options;
    if (part && md5) {
      const name = `${part.uploadId} part ${part.partNumber}`;
      if ((this.partMd5s.get(name) ?? md5) !== md5) this.signedTwice.push(name);
      this.partMd5s.set(name, md5);
    }
    const grant = { id: /videos\/(\w+)/.exec(key)?.[1] ?? "probe", key, ...part, size, md5 };
    const index = this.grants.push({ ...grant, expiresAt: this.clock.now() + 1000 * urlSeconds }) - 1;
    const at = (host: string) => `https://${host}/${index}`;
    const headers: SignedPut["headers"] = md5 ? { "Content-MD5": md5 } : {};
    return { urls: this.hosts.map(at), spareUrls: spareHosts.map(at), headers, expiresIn: urlSeconds };
  }

  grantOf(url: string) {
    return this.grants[Number(url.split("/").at(-1))];
  }

  /** As on S3, a URL need only be live when its request begins. */
  put(url: string, headers: Record<string, string>, bytes: Uint8Array, beganAt: number): StoreAnswer {
    const { key, uploadId, partNumber, size, md5, expiresAt } = this.grantOf(url);
    if (beganAt > expiresAt) return refusal(403, "AccessDenied");
    if (headers["Content-MD5"] !== md5 || bytes.length !== size) return refusal(403, "SignatureDoesNotMatch");
    if (uploadId && !this.uploads.has(uploadId)) return refusal(404, "NoSuchUpload");
    if (this.full) return refusal(507, "InsufficientStorage");
    const hash = createHash("md5").update(bytes).digest();
    if (md5 && hash.toString("base64") !== md5) return refusal(400, "BadDigest");

    const isOpaque = this.options.encrypted || (this.options.encryptsParts && uploadId);
    const etag = isOpaque ? String(++this.puts).padStart(32, "0") : hash.toString("hex");
    if (uploadId) this.uploads.get(uploadId).parts.set(partNumber, { bytes, etag: `"${etag}"` });
    else this.bucket.store(key, bytes, etag);
    return { status: 200, body: "", etag: this.options.hidesEtags ? undefined : `"${etag}"` };
  }
}
