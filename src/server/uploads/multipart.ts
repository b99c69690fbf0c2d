import type { BodyOf, ResponseOf } from "@/api/endpoints";
import { ApiError } from "@/api/errors";
import { limits } from "@/api/limits";
import { choosePartSize, countParts, partRange, planLanes } from "@/api/part-plan";
import type { MultipartRequest, MultipartResponse } from "@/api/schemas/uploads";
import type { Context } from "../access/context";
import { bucketAddresses } from "../storage/hosts";
import { completeUpload } from "./complete";
import { admitFile, prepareVideo } from "./new-video";
import { takePlaceOf } from "./replace";
import { holderOf, issueTicket, redeemTicket, type TicketOf } from "./tickets";

type Route = "POST /api/multipart-upload";
type PartToSign = MultipartRequest<"getUploadUrls">["parts"][number];

export async function runMultipartAction(
  context: Context,
  request: BodyOf<Route>,
): Promise<ResponseOf<Route>> {
  if (request.action === "initiate") return initiate(context, request);

  const ticket = await redeemTicket(context, request, "multipart");
  switch (request.action) {
    case "getUploadUrl": {
      const signed = await signPart(context, ticket, request);
      return { presignedUrl: signed.urls[0] ?? "", ...signed };
    }
    case "getUploadUrls":
      return { parts: await Promise.all(request.parts.map((part) => signPart(context, ticket, part))) };
    case "listParts":
      return { parts: await context.bucket.listParts(ticket.key, ticket.storeUploadId) };
    case "complete":
      await completeUpload(context, ticket, request);
      return { id: ticket.id };
    case "abort":
      // The record stays for the sweep. Deleting it here could race with a Complete that is still running.
      await context.bucket.abortUpload(ticket.key, ticket.storeUploadId);
      return {};
  }
}

async function initiate(
  context: Context,
  file: MultipartRequest<"initiate">,
): Promise<MultipartResponse<"initiate">> {
  const { fileSize: size, fingerprint, link, checksums = false, signParts = 0 } = file;
  const kept = await takePlaceOf(context, file);
  const admitted = kept ?? (await admitFile(context, file, checksums));
  if ("duplicates" in admitted) return admitted;
  const { id, key, verified } = admitted;

  const wanted = file.partSize ?? context.config.S3_PART_SIZE;
  const hosts = bucketAddresses(context.config, context.origin.hostname).upload.length;
  const lanes = planLanes(hosts, file.connectionsPerHost);
  const partSize = choosePartSize({
    fileSize: size,
    wanted,
    lanes,
    network: link,
    roundTripMs: file.roundTripMs,
    largestPartSize: file.largestPartSize,
    minPartBytes: context.bucket.minPartBytes,
  });
  const [storeUploadId] = await Promise.all([
    context.bucket.createUpload(key, file.fileType),
    kept ? undefined : prepareVideo(context, id, file, verified),
  ]);
  const holder = holderOf(context);
  const ticket = {
    kind: "multipart",
    id,
    key,
    holder,
    fingerprint,
    storeUploadId,
    size,
    partSize,
    checksums,
    isReplacement: kept && true,
  } as const;
  return {
    uploadId: await issueTicket(context, ticket),
    fileName: key,
    id,
    verified,
    partSize,
    totalParts: size && countParts(size, partSize),
    plannedLanes: size && wanted === undefined ? lanes : undefined,
    firstParts: signParts > 0 ? await signFirstParts(context, ticket, Math.min(signParts, lanes)) : undefined,
  };
}

/** A part that leaves before its MD5 is known can be verified only by its ETag. */
async function signFirstParts(context: Context, ticket: TicketOf<"multipart">, most: number) {
  const { size, partSize } = ticket;
  if (!size || !context.bucket.traits.etagsAreMd5s) return [];
  const signing = Array.from({ length: Math.min(most, countParts(size, partSize)) }, (_, index) => {
    const [start, end] = partRange(index + 1, size, partSize);
    return signPartPut(context, ticket, { partNumber: index + 1, size: end - start });
  });
  return Promise.all(signing);
}

function signPart(context: Context, ticket: TicketOf<"multipart">, { partNumber, size, md5 }: PartToSign) {
  const totalParts = ticket.size ? countParts(ticket.size, ticket.partSize) : limits.parts;
  if (partNumber > totalParts) {
    throw new ApiError("invalid_request", `partNumber: this upload has only ${totalParts} parts`);
  }
  if (ticket.checksums && !(md5 && size)) {
    throw new ApiError("invalid_request", "md5, size: this upload promised both for every part");
  }
  if (ticket.size && size) {
    const [start, end] = partRange(partNumber, ticket.size, ticket.partSize);
    if (size !== end - start)
      throw new ApiError("invalid_request", `size: part ${partNumber} is ${end - start} bytes`);
  }
  return signPartPut(context, ticket, { partNumber, size, md5 });
}

function signPartPut(context: Context, ticket: TicketOf<"multipart">, { partNumber, size, md5 }: PartToSign) {
  const part = { uploadId: ticket.storeUploadId, partNumber };
  return context.signer.signPut(context.origin.hostname, { key: ticket.key, part, size, md5 });
}
