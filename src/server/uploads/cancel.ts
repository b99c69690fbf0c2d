import { ApiError } from "@/api/errors";
import type { UploadRef } from "@/api/schemas/uploads";
import { can } from "../access/can";
import { isGuest } from "../access/caller";
import type { Context } from "../access/context";
import { isStored, readEntry } from "../records/entries";
import { dateOfId } from "../records/ids";
import { eraseThenMark, eraseVideo, markRemoved, moveToTrash } from "../library/trash";
import { unlessFull } from "../storage/storage-error";
import { freeSlot } from "./guests";
import { redeemTicket } from "./tickets";

const FRESH_MS = 10 * 60_000;

/**
 * The user's Cancel. Unlike `abort`, it also undoes an upload that finished while they reached for it,
 * unless another upload now counts on that video.
 */
export async function cancelUpload(context: Context, upload: UploadRef): Promise<void> {
  const ticket = await redeemTicket(context, upload);
  // Parts first: on a full disk, that is what makes room for the marker.
  if (ticket.kind === "multipart") await context.bucket.abortUpload(ticket.key, ticket.storeUploadId);
  const entry = await readEntry(context, ticket.id);
  if (isStored(entry) && entry.offered) return;
  // A video that has arrived is the owner's: a guest can at most move it to the trash, until it is approved.
  if (isStored(entry) && !can(context.caller, "trash"))
    return void (entry.held && (await trashArrived(context, ticket.id)));
  // A resume record can outlive its upload, and by now the video may have a title and links.
  const isOld = Date.now() - dateOfId(ticket.id).getTime() > FRESH_MS;
  if (isStored(entry) && isOld) return void (await trashArrived(context, ticket.id));

  const isMarked = await markRemoved(context, entry);
  const latest = await readEntry(context, ticket.id);
  if (latest.offered && latest.original && !entry.removed)
    return context.changes.deleteMarker(ticket.id, "removed");
  if (isGuest(context.caller)) await freeSlot(context, context.caller, ticket.id);
  await (isMarked ? eraseVideo(context, latest) : eraseThenMark(context, latest));
}

async function trashArrived(context: Context, id: string): Promise<void> {
  if (await moveToTrash(context, id).catch(unlessFull)) return;
  const message =
    "The video had arrived already, and stays: the storage is too full to move it to the trash.";
  throw new ApiError("storage_full", message);
}
