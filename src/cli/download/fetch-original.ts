import { constants, type FileHandle, open, rm } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { ApiError, NetworkError } from "@/api/errors";
import type { VideoFile } from "@/api/schemas/files";
import { commonFailure, quoteStore, refusalIn } from "@/api/store-errors";
import { backoffMs, type WaitReason, waitReasonOf } from "@/uploader/failures";
import { distrustOf } from "../certificates";
import { type GalleryClient, inTime } from "../gallery-client";

const SILENCE_MS = 30_000;
/** Refusals in a row, each of a new URL, before expiry is ruled out as their cause. */
const MOST_REFUSALS = 3;

class Refused extends Error {}
class WrongSize extends Error {}

export interface Listener {
  moved(bytesOnDisk: number): void;
  waiting(reason: WaitReason): void;
}

/** Fills the file at `path` with a video's original, going on from what it holds and waiting out outages. */
export async function fetchOriginal(
  gallery: GalleryClient,
  video: VideoFile,
  path: string,
  listener: Listener,
) {
  // Not for appending, in which mode Windows refuses to truncate.
  const file = await open(path, constants.O_CREAT | constants.O_WRONLY);
  try {
    await fill(gallery, video, file, listener);
    await file.sync();
  } catch (error) {
    if (error instanceof WrongSize) await rm(path);
    throw error;
  } finally {
    await file.close();
  }
}

async function fill(gallery: GalleryClient, video: VideoFile, file: FileHandle, listener: Listener) {
  const params = { id: video.id };
  const renew = () => inTime((signal) => gallery.api("GET /api/files/{id}", { params, signal }));
  let refusals = 0;
  for (let failures = 0, reached = 0; ; failures++) {
    const { size: offset } = await file.stat();
    if (offset === video.size) return;
    if (offset > reached) [failures, refusals, reached] = [Math.min(failures, 1), 0, offset];
    try {
      const { downloadUrl } = failures === 0 ? video : await renew();
      return await append(new URL(downloadUrl, gallery.url).href, file, offset, video.size, listener);
    } catch (error) {
      const reason = error instanceof Refused && ++refusals < MOST_REFUSALS ? "expired" : waitReasonOf(error);
      if (!reason) throw error;
      listener.waiting(reason);
      await sleep(backoffMs(reason, failures, Math.random()));
    }
  }
}

async function append(url: string, file: FileHandle, offset: number, size: number, listener: Listener) {
  const controller = new AbortController();
  const silence = setTimeout(() => controller.abort(), SILENCE_MS);
  const lost = (cause: unknown): never => {
    throw distrustOf(cause, url) ?? new NetworkError("The bucket can't be reached.", { cause });
  };
  try {
    const headers = offset > 0 && offset < size ? { Range: `bytes=${offset}-` } : undefined;
    const response = await fetch(url, { headers, signal: controller.signal }).catch(lost);
    const reader = (await bodyOf(response)).getReader();
    // A server may ignore the range and send everything.
    let position = Number(/^bytes (\d+)-/.exec(response.headers.get("content-range") ?? "")?.[1] ?? 0);
    if (position > offset) throw new WrongSize("The bucket sent another range than was asked for.");
    await file.truncate(position);
    for (;;) {
      listener.moved(position);
      const { done, value } = await reader.read().catch(lost);
      if (done) break;
      for (let written = 0; written < value.length;) {
        written += (await file.write(value, written, value.length - written, position + written))
          .bytesWritten;
      }
      position += value.length;
      silence.refresh();
    }
    if (position !== size)
      throw new WrongSize(`The bucket sent ${position} bytes of a video that has ${size}.`);
  } finally {
    clearTimeout(silence);
    controller.abort();
  }
}

async function bodyOf(response: Response): Promise<ReadableStream<Uint8Array>> {
  const { ok, status, body } = response;
  if (ok && body) return body;
  if (status === 408 || status === 429 || status >= 500) throw new ApiError("storage_unavailable");
  const refusal = refusalIn(status, await response.text().catch(() => ""));
  throw (
    commonFailure(refusal) ??
    new Refused(quoteStore(`The bucket refused the download (HTTP ${status}).`, refusal))
  );
}
