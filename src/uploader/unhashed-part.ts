import type { Part } from "./bytes";
import type { Job } from "./job";
import { urlAt } from "./network/hosts";
import type { Permit } from "./permit";

/**
 * One attempt at a part whose URL has no MD5, so that it can leave while it is being hashed. Gives the answer if
 * the store took it. Whatever else happens is left to the usual way, which can tell one failure from another.
 */
export async function sendUnhashed(
  job: Job,
  { partNumber, bytes }: Part,
  { signed, expiresAt }: Permit,
  signal: AbortSignal,
): Promise<{ etag?: string } | undefined> {
  const { network, clock } = job.tools;
  const lane = await network.lanes.acquire(signed, bytes.size, signal);
  try {
    if (clock.now() >= expiresAt || network.known.hasOpaqueEtags) return undefined;
    const onProgress = (sent: number) => job.noteSent(partNumber, Math.min(sent, bytes.size));
    const put = { url: urlAt(signed, lane.host), headers: signed.headers, body: bytes, signal, onProgress };
    const verdict = await network.attempt(put, 0);
    if (verdict.kind === "stored") onProgress(bytes.size);
    // A bucket with Object Lock takes no part without its MD5, so later files hash first.
    if (verdict.kind === "lasting" && /Content-MD5/i.test(verdict.error.message))
      network.known.noteOpaqueEtags();
    return verdict.kind === "stored" ? verdict : undefined;
  } finally {
    lane.release();
  }
}
