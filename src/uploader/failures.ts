import { ApiError, ForeignAnswer, hasCode, NetworkError } from "@/api/errors";
import { commonFailure, mayHaveExpired, passingTrouble, quoteStore, refusalIn } from "@/api/store-errors";
import { formatBytes } from "@/api/units";
import type { StoreAnswer } from "./ports";

/** Why an upload is waiting. Each of these passes by itself, so none ever ends an upload. */
export const waitReasons = {
  offline: "No connection. Waiting for it to come back.",
  intercepted:
    "A proxy or a Wi-Fi sign-in page is answering in the gallery's place. Waiting for the gallery.",
  stalled: "The connection went quiet. Sending that piece again.",
  busy: "The storage is busy. Trying again shortly.",
  damaged: "Some bytes were damaged on the way. Sending them again.",
  expired: "Renewing the upload's permission.",
  "signed-out": "Sign in again and the upload goes on.",
  elsewhere: "This file is being uploaded already, here or in another tab.",
} as const;

export type WaitReason = keyof typeof waitReasons;

/** A failure that will not pass by itself. Its message gives the cause and the fix. */
export class UploadError extends Error {
  override readonly name = "UploadError";
}

/** The engine's own decision to drop a young upload and begin another, which the user need not hear of. */
export class StartOver extends Error {}

export const fileChanged = (cause?: unknown) =>
  new UploadError("The file was changed, moved or deleted during the upload. Add it again.", { cause });

export const blockedByCors = () =>
  new UploadError(
    "The bucket's CORS rules don't allow uploads from this site. Allow PUT from this address, with any header, then retry. If they do already, a proxy in front of the store is refusing them.",
  );

export const refusedByProxy = (status?: number) =>
  new UploadError(
    `Something in front of the store, most likely a proxy or a firewall, refuses uploads${status ? ` (HTTP ${status})` : ""}. Let it pass PUT requests to the bucket, then retry.`,
  );

export const neverArrives = () =>
  new UploadError(
    "The store said that it took the file, but the gallery can't find it in its bucket. Check that S3_PUBLIC_ENDPOINT leads to the gallery's own store, then retry.",
  );

/** A body was refused for its size, so smaller ones may pass. `refusal` is missing where that is only our guess. */
export class BodyTooLarge extends UploadError {
  constructor(bytes: number, refusal?: string) {
    const size = formatBytes(bytes);
    super(
      refusal
        ? `A request of ${size} was refused as too large (${refusal}). Raise the size limit of the store, or of the proxy before it, then retry.`
        : `Small requests reach the store, but those of ${size} never do. A proxy before it most likely has a size limit or a time limit. Raise that, then retry.`,
    );
    this.isCertain = refusal !== undefined;
  }

  readonly isCertain: boolean;
}

export const mixedContent = (host: string) =>
  new UploadError(
    `This page uses HTTPS and the store (${host}) uses HTTP, a mix that browsers block. Give the store an https:// address in S3_PUBLIC_ENDPOINT.`,
  );

/** What a failed call to the gallery means: a reason to wait, or nothing if waiting won't help. */
export function waitReasonOf(error: unknown): WaitReason | undefined {
  if (error instanceof ForeignAnswer) return "intercepted";
  if (error instanceof NetworkError) return "offline";
  if (!(error instanceof ApiError)) return undefined;
  if (error.code === "signed_out") return "signed-out";
  return error.code === "storage_unavailable" || error.code === "internal" || error.status === 429
    ? "busy"
    : undefined;
}

/** Whether an upload is beyond reach for good. A ticket stops being ours when the gallery's secret changes. */
export const isGone = (error: unknown) => hasCode(error, "upload_gone") || hasCode(error, "not_your_upload");

/** For undoing an upload, where one that is gone already is no failure. */
export function ignoreGone(error: unknown): void {
  if (!isGone(error)) throw error;
}

export type Verdict =
  | { kind: "stored"; etag?: string }
  | { kind: "passing"; reason: WaitReason }
  /** It looks like an expired URL, and is lasting only if new URLs get it too. */
  | { kind: "forbidden"; error: UploadError }
  | { kind: "lasting"; error: Error };

/** What the answer to a PUT of this many bytes means. */
export function judgeAnswer({ status, body, etag }: StoreAnswer, bytes: number): Verdict {
  const refusal = refusalIn(status, body);
  const { code } = refusal;
  if (status >= 200 && status < 300 && !code) return { kind: "stored", etag };
  const common = commonFailure(refusal);
  if (common) return { kind: "lasting", error: common };
  if (code === "NoSuchUpload" || code === "NoSuchKey")
    return { kind: "lasting", error: new ApiError("upload_gone") };
  const reason = passingTrouble(refusal);
  if (reason) return { kind: "passing", reason };
  if (status === 413 || code === "EntityTooLarge")
    return { kind: "lasting", error: new BodyTooLarge(bytes, code ?? `HTTP ${status}`) };
  // Every store names a code. An answer with none is somebody else's.
  const error = code
    ? new UploadError(quoteStore(`The bucket refused the upload (${code}). ${fixFor(code)}`, refusal))
    : refusedByProxy(status);
  return { kind: mayHaveExpired(refusal) ? "forbidden" : "lasting", error };
}

function fixFor(code: string): string {
  if (code === "SignatureDoesNotMatch")
    return "Check the gallery's secret key, and that no proxy changes the Host header.";
  return "The gallery's settings page, or bucketreel doctor, says what to fix.";
}

/** Doubles with each failure, with jitter. A lost network is tried often, so that its return is noticed soon. */
export function backoffMs(reason: WaitReason, failures: number, random: number): number {
  const ceiling = Math.min(200 * 2 ** failures, reason === "busy" ? 15_000 : 2000);
  return (ceiling * (1 + random)) / 2;
}
