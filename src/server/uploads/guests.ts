import { createHash } from "node:crypto";
import { ApiError } from "@/api/errors";
import { formatBytes } from "@/api/units";
import type { Guest } from "../access/caller";
import type { Context } from "../access/context";
import { isStored, readEntry } from "../records/entries";

interface GuestFile {
  fileSize?: number;
  fingerprint?: string;
}

export function assertGuestMaySend(
  { uploadLink: link }: Guest,
  { fileSize }: GuestFile,
  hasChecksums: boolean,
): void {
  if (fileSize === undefined || !hasChecksums) {
    throw new ApiError("invalid_request", "With an upload link, give fileSize, and md5 or checksums.");
  }
  if (link.maxFileSize !== null && fileSize > link.maxFileSize) {
    throw new ApiError("file_too_large", `This link takes files of up to ${formatBytes(link.maxFileSize)}.`);
  }
}

/**
 * Counts a video against its link. The slot is written first and counted after, so that racing uploads
 * never pass the limit; at worst, two that race for the last slot are both refused.
 */
export async function takeSlot(
  context: Context,
  { uploadLink: link, id: guestId }: Guest,
  id: string,
  { fingerprint }: GuestFile,
) {
  if (link.maxFiles === null) return;
  const { bucket, layout } = context;
  const folder = layout.slots(link.id);
  const file = createHash("sha256")
    .update(`${guestId} ${fingerprint ?? id}`)
    .digest("hex")
    .slice(0, 16);
  const own = `${folder}${id}.${file}`;
  await bucket.put(own);
  const slots = (await bucket.listAll(folder)).map(({ key }) => key);
  // A guest who starts the same file again, after a reload say, takes over from their unfinished attempt.
  let taken = slots.length;
  for (const slot of slots.filter((key) => key !== own && key.endsWith(file))) {
    const earlier = slot.slice(folder.length, -file.length - 1);
    if (!(await giveUpUnfinished(context, earlier))) continue;
    await bucket.delete(slot);
    taken--;
  }
  if (taken <= link.maxFiles) return;
  await bucket.delete(own);
  throw new ApiError("link_full");
}

/** Makes sure that an upload never becomes a video, unless it is one already. Gives whether it did. */
async function giveUpUnfinished(context: Context, id: string): Promise<boolean> {
  const { bucket, layout, changes } = context;
  const before = await readEntry(context, id);
  if (isStored(before)) return false;
  if (!before.removed) {
    await changes.putMarker(id, "removed");
    // It may have arrived, and been reported as done, just before the marker.
    if ((await readEntry(context, id)).original) {
      await changes.deleteMarker(id, "removed");
      return false;
    }
  }
  for await (const { key, uploadId } of bucket.listUploads(layout.video(id)))
    await bucket.abortUpload(key, uploadId);
  return true;
}

export async function freeSlot(
  { bucket, layout }: Context,
  { uploadLink }: Guest,
  id: string,
): Promise<void> {
  for (const { key } of await bucket.listAll(layout.slots(uploadLink.id) + id)) await bucket.delete(key);
}
