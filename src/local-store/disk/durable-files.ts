import { open, rm, type FileHandle } from "node:fs/promises";
import { dirname } from "node:path";
import { hasCode } from "../s3-error";
import { temporaryPath } from "./layout";
import { renamePatiently } from "./portable-calls";

type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

// Each write is a trip to the thread pool, which costs more than a socket's small chunks deserve.
const BATCH_BYTES = 512 * 1024;
const BATCH_CHUNKS = 256;

/** Writes a synced file in tmp/ and lends it to `publish`. Whatever fails, nothing stays in tmp/. */
export async function withTemporaryFile<T>(
  dir: string,
  chunks: Chunks,
  publish: (path: string) => Promise<T>,
): Promise<T> {
  const path = temporaryPath(dir);
  try {
    const file = await open(path, "wx", 0o600);
    try {
      await writeInBatches(file, chunks);
      await file.sync();
    } finally {
      await file.close();
    }
    return await publish(path);
  } catch (error) {
    await discard(path);
    throw error;
  }
}

export function writeJson(dir: string, path: string, value: unknown): Promise<void> {
  return withTemporaryFile(dir, [Buffer.from(`${JSON.stringify(value)}\n`)], async (temporary) => {
    await renamePatiently(temporary, path);
    await syncFolder(dirname(path));
  });
}

export async function syncFolder(path: string): Promise<void> {
  // Windows cannot sync a folder.
  if (process.platform === "win32") return;
  const folder = await open(path, "r");
  try {
    await folder.sync();
  } catch (error) {
    // Nor can some network and virtual file systems.
    if (!hasCode(error, "EINVAL", "ENOTSUP")) throw error;
  } finally {
    await folder.close();
  }
}

/** Removes what nothing needs any more. A failure only wastes space, so it fails no request. */
export async function discard(path: string): Promise<void> {
  try {
    await rm(path, { recursive: true, force: true, maxRetries: 3 });
  } catch (error) {
    console.warn(`The embedded store could not remove ${path}: ${String(error)}`);
  }
}

async function writeInBatches(file: FileHandle, chunks: Chunks): Promise<void> {
  let batch: Buffer[] = [];
  let size = 0;
  const flush = async () => {
    const { bytesWritten } = await file.writev(batch);
    // A disk that fills up shows first as a short write. Writing the rest brings out the error.
    if (bytesWritten < size) await file.writeFile(Buffer.concat(batch).subarray(bytesWritten));
    batch = [];
    size = 0;
  };
  for await (const chunk of chunks) {
    batch.push(chunk);
    size += chunk.length;
    if (size >= BATCH_BYTES || batch.length >= BATCH_CHUNKS) await flush();
  }
  if (size > 0) await flush();
}
