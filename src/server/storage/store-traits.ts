import { KiB } from "@/api/limits";

/** Large enough for a record. Some stores give larger objects ETags of another kind. */
const TELLING_BODY_BYTES = 16 * KiB;

export type AnswerHeaders = Record<string, string | undefined>;

/** How this store differs from others, as far as its answers have shown. */
export class StoreTraits {
  /** They are not on a bucket that is encrypted with SSE-KMS. */
  etagsAreMd5s = false;
  /** A deleted object has stayed in the bucket, as an old version. */
  keepsVersions = false;
  /** Behind a proxy that changes the Server header, this stays false. */
  isMinio = false;
  /** Whether it refuses bytes that don't fit their Content-MD5. `checksMd5` finds that out. */
  md5Trial?: Promise<boolean>;

  sawAnswer(headers: AnswerHeaders): void {
    this.keepsVersions ||= headers["x-amz-delete-marker"] === "true";
    this.isMinio ||= /^MinIO/.test(headers.server ?? "");
  }

  sawWrite(bytes: number, md5: Buffer, etag: string): void {
    if (bytes > 0 && bytes <= TELLING_BODY_BYTES)
      this.etagsAreMd5s = etag.toLowerCase() === md5.toString("hex");
  }
}
