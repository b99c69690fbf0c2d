// Two calls of Node's that can fail on Windows where they would work elsewhere.
import { realpath as realpathByWalking } from "node:fs";
import { realpath, rename } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { hasCode } from "../s3-error";

/** About five seconds in all. */
const PAUSES_MS = [10, 20, 50, 100, 200, 500, 1000, 1000, 1000, 1000];

/**
 * Windows refuses a rename while a virus scanner or an indexer has either file open. Linux meets the same on a
 * Windows share and in WSL, so it is retried everywhere.
 */
export async function renamePatiently(from: string, to: string): Promise<void> {
  for (const pauseMs of PAUSES_MS) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!hasCode(error, "EPERM", "EACCES", "EBUSY")) throw error;
    }
    await sleep(pauseMs);
  }
  await rename(from, to);
}

/** The system's own call fails on some virtual drives, such as a RAM disk or a mounted cloud folder. */
export function realPathOf(path: string | Buffer): Promise<Buffer> {
  return realpath(path, "buffer").catch(() => promisify(realpathByWalking)(path, "buffer"));
}
