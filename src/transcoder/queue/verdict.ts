import { ApiError, hasCode } from "@/api/errors";
import { withoutStoreQuote } from "@/api/store-errors";
import type { StreamRecord } from "@/server/records/stream-record";
import { FailedAttempt, UnusableFile } from "@/media/failures";
import { Withdrawn } from "../failures";
import type { Workshop } from "../job";

/** Whether a failure says nothing about the file, and so uses up none of its attempts. */
export function isBlameless({ signal }: Pick<Workshop, "signal">, error: unknown): boolean {
  return signal.aborted || error instanceof Withdrawn || hasCode(error, "storage_unavailable");
}

/** What the record says after an attempt has failed, when `earlier` others were made before it. */
export function streamAfter(
  workshop: Pick<Workshop, "signal" | "limits">,
  error: unknown,
  earlier: number,
): StreamRecord {
  if (isBlameless(workshop, error)) return { status: "waiting", attempts: earlier };
  const attempts = earlier + 1;
  const isFinal = error instanceof UnusableFile || attempts >= workshop.limits.attempts;
  return { status: isFinal ? "failed" : "waiting", reason: reasonOf(error), attempts };
}

/** Anyone who may watch the video reads this, so it never quotes ffmpeg or names a path. */
function reasonOf(error: unknown): string {
  const { code, cause } = (error ?? {}) as NodeJS.ErrnoException;
  if (code === "ENOSPC" || /No space left/.test(String(cause))) return "The transcoder's disk is full.";
  if (error instanceof UnusableFile || error instanceof FailedAttempt || error instanceof ApiError)
    return withoutStoreQuote(error.message);
  return "The transcoder failed. Its log has the cause.";
}
