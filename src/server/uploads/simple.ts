import { ApiError } from "@/api/errors";
import { limits } from "@/api/limits";
import type { Duplicates, SimpleBatch, SimpleRequest, SimpleUpload } from "@/api/schemas/uploads";
import { isGuest } from "../access/caller";
import type { Context } from "../access/context";
import { readEntry } from "../records/entries";
import { arrivalOf } from "./confirm";
import { findDuplicates, indexDigest } from "./duplicates";
import { admitFile, prepareVideo } from "./new-video";
import { holderOf, issueTicket, redeemTicket, type TicketOf } from "./tickets";

export async function signSimpleUpload(
  context: Context,
  file: SimpleRequest,
): Promise<SimpleUpload | Duplicates> {
  if (file.uploadId) return signAgain(context, file.uploadId, file);

  if (file.fileSize > limits.singlePutBytes) {
    throw new ApiError("file_too_large", "One PUT holds 5 GB at most. Use /api/multipart-upload.");
  }
  const admitted = await admitFile(context, file, file.md5 !== undefined);
  if ("duplicates" in admitted) return admitted;
  const { id, key, verified } = admitted;

  const { fileSize: size, fileType: type, md5 } = file;
  const [signed] = await Promise.all([
    sign(context, { kind: "simple", id, key, holder: holderOf(context), size, type, md5 }),
    prepareVideo(context, id, file, verified),
    indexDigest(context, id, file.fingerprint, file.digest),
  ]);
  return { ...signed, verified };
}

/** One file's failure is its own, and leaves the others signed. */
export async function signSimpleUploads(context: Context, files: SimpleRequest[]): Promise<SimpleBatch> {
  const signOne = (file: SimpleRequest) =>
    signSimpleUpload(context, file).catch((error: unknown) => {
      if (!(error instanceof ApiError)) throw error;
      if (error.status >= 500) context.log.error({ error }, "signing failed");
      return error.toJSON();
    });
  const { caller } = context;
  if (!caller.uploadLink?.maxFiles) return { files: await Promise.all(files.map(signOne)) };
  // In turn, or they would race each other for the link's last slots.
  const results = [];
  for (const file of files) results.push(await signOne(file));
  return { files: results };
}

async function signAgain(
  context: Context,
  uploadId: string,
  file: SimpleRequest,
): Promise<SimpleUpload | Duplicates> {
  const ticket = await redeemTicket(context, { uploadId }, "simple");
  const entry = await readEntry(context, ticket.id);
  if (!entry.record || arrivalOf(entry, ticket.size) === "withdrawn") throw new ApiError("upload_gone");
  // With no MD5 in the signature, a new URL could replace a stored original with other bytes.
  if (entry.original && !ticket.md5) throw new ApiError("upload_gone");
  // An MD5 can be made to fit two files, so a guest gets no URL for a video that the owner has approved.
  if (isGuest(context.caller) && !entry.held) throw new ApiError("upload_gone");
  // While this upload was paused, the file may have come by another way.
  return (await findDuplicates(context, file, ticket.id)) ?? sign(context, ticket);
}

async function sign(context: Context, ticket: TicketOf<"simple">): Promise<SimpleUpload> {
  const signed = await context.signer.signPut(context.origin.hostname, ticket);
  await context.changes.expectOriginal(ticket.id, signed.expiresIn);
  return {
    presignedUrl: signed.urls[0] ?? "",
    fileName: ticket.key,
    fileSize: ticket.size,
    id: ticket.id,
    uploadId: await issueTicket(context, ticket),
    ...signed,
  };
}
