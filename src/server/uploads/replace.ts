import { isSafeVideoType } from "@/api/formats";
import type { MultipartRequest } from "@/api/schemas/uploads";
import { can } from "../access/can";
import type { Context } from "../access/context";
import { isExpected } from "../records/arrivals";
import { readEntry } from "../records/entries";
import { findTicket } from "./tickets";

/** Gives up the upload that a new one `replaces`, and gives its video's id and key, so that links to it live on. */
export async function takePlaceOf(context: Context, file: MultipartRequest<"initiate">) {
  if (!file.replaces || !isSafeVideoType(file.fileType) || !can(context.caller, "makeLinks"))
    return undefined;
  const ticket = await findTicket(context, { uploadId: file.replaces });
  if (!ticket || ticket.size !== file.fileSize) return undefined;
  const { id, key } = ticket;
  if (ticket.kind === "multipart") await context.bucket.abortUpload(key, ticket.storeUploadId);
  const entry = await readEntry(context, id);
  if (!isExpected(entry)) return undefined;
  // The record says which file this is, and whether its bytes are checked.
  const { fingerprint, verified = false } = await context.records.of(entry);
  const keepsClaim = !verified || file.checksums;
  return fingerprint === file.fingerprint && keepsClaim ? { id, key, verified } : undefined;
}
