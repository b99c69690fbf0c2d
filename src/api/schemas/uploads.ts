import { z } from "zod";
import { limits, PROBE_BYTES } from "../limits";
import { byteCount, failure, fileName, md5, nothing, signedPut, tags, text, videoId } from "./fields";

export const uploadId = z.string().max(4096).describe("The ticket that began the upload.");
const key = z.string().max(1024).describe("The key that the upload was given, not the user's name for it.");
const partNumber = z.int().min(1).max(limits.parts);
const partSize = z.int().positive().max(limits.maxPartBytes);

const digest = z
  .string()
  .regex(/^[1-9]\d{0,15}-[0-9a-f]{32}$/, "must be a part size, a dash and an MD5 in hex")
  .describe("A part size, a dash, and the MD5 of the joined MD5s of the file's parts of that size.");

const newFile = {
  fileName,
  fileType: z.string().max(255),
  tags: tags.optional(),
  uploadedBy: text(100).trim().optional().describe("The name that a guest gives."),
  fingerprint: z
    .string()
    .regex(/^[0-9a-f]{32}$/, "must be 32 hex digits")
    .optional()
    .describe("Of the file's size and samples of its bytes. It finds likely duplicates."),
  findDuplicates: z
    .boolean()
    .optional()
    .describe("If stored videos share the fingerprint, answer with them instead."),
};

const duplicates = z.object({ duplicates: z.array(z.object({ id: videoId, digest })) });
export type Duplicates = z.infer<typeof duplicates>;

const simpleRequest = z.object({
  ...newFile,
  fileSize: byteCount,
  md5: md5.optional(),
  digest: digest.optional(),
  uploadId: uploadId.optional().describe("Signs this earlier upload again instead of starting one."),
});
export type SimpleRequest = z.infer<typeof simpleRequest>;

const verified = z
  .boolean()
  .optional()
  .describe("Of a new upload: whether it has checksums, and the store is one that checks them.");

const simpleUpload = signedPut.extend({
  presignedUrl: z.string(),
  fileName: key,
  fileSize: z.number(),
  id: videoId,
  uploadId,
  verified,
});
export type SimpleUpload = z.infer<typeof simpleUpload>;

const simpleBatch = z.object({ files: z.array(z.union([simpleUpload, duplicates, failure])) });
export type SimpleBatch = z.infer<typeof simpleBatch>;

const arrival = z
  .enum(["stored", "missing", "withdrawn"])
  .describe("Withdrawn means cancelled, deleted, in the trash, or not this caller's upload.");
export type Arrival = z.infer<typeof arrival>;

const confirmation = z.object({
  confirm: z
    .array(uploadId)
    .min(1)
    .max(limits.urlsPerCall)
    .describe("Asks whether the gallery sees these uploads' videos in its bucket, and signs nothing."),
});

export const presign = {
  body: z.union([
    simpleRequest,
    z.object({ files: z.array(simpleRequest).min(1).max(limits.urlsPerCall) }),
    confirmation,
  ]),
  response: z.union([simpleUpload, duplicates, simpleBatch, z.object({ arrivals: z.array(arrival) })]),
};

export const probe = {
  body: z
    .object({
      ballast: z.string().max(PROBE_BYTES).optional().describe("Ignored. Sending it measures the uplink."),
      md5: md5.optional().describe("Of the bytes that will be sent. A bucket with Object Lock needs it."),
    })
    .optional(),
  response: signedPut.extend({
    connectUrls: z
      .array(z.string())
      .optional()
      .describe("A HEAD of the bucket on each host, for opening connections before an upload."),
  }),
};

export type SignedProbe = z.infer<typeof probe.response>;

const ofUpload = { fileName: key, uploadId };
const partToSign = z.object({ partNumber, size: partSize.optional(), md5: md5.optional() });

const actions = {
  initiate: {
    body: z.object({
      action: z.literal("initiate"),
      ...newFile,
      fileSize: byteCount.optional(),
      partSize: partSize.optional(),
      checksums: z.boolean().optional().describe("A promise that every part will be signed with its MD5."),
      connectionsPerHost: z
        .int()
        .positive()
        .optional()
        .describe("How many the client can open. A browser's six by default."),
      link: z.object({ laneSpeed: z.number().positive(), flaky: z.boolean() }).optional(),
      roundTripMs: z.number().min(0).optional().describe("To the bucket. A long one calls for larger parts."),
      largestPartSize: partSize.optional().describe("For a client that holds its parts in memory."),
      replaces: uploadId
        .optional()
        .describe("An upload of the same file to give up. If that is unfinished, the video keeps its id."),
      signParts: z
        .int()
        .min(0)
        .max(limits.urlsPerCall)
        .optional()
        .describe(
          "How many of the first parts to sign at once, with no MD5. With `checksums`, the client promises to compare their ETags with their MD5s.",
        ),
    }),
    response: z.union([
      z.object({
        ...ofUpload,
        id: videoId,
        partSize,
        totalParts: z.number().optional(),
        verified,
        plannedLanes: z
          .number()
          .optional()
          .describe("How many parts at a time `partSize` was chosen for. Missing where that size is fixed."),
        firstParts: z
          .array(signedPut)
          .optional()
          .describe("At most `signParts`, and none without `fileSize` or where ETags are not MD5s."),
      }),
      duplicates,
    ]),
  },
  getUploadUrl: {
    body: partToSign.extend({ action: z.literal("getUploadUrl"), ...ofUpload }),
    response: signedPut.extend({ presignedUrl: z.string() }),
  },
  getUploadUrls: {
    body: z.object({
      action: z.literal("getUploadUrls"),
      ...ofUpload,
      parts: z.array(partToSign).min(1).max(limits.urlsPerCall),
    }),
    response: z.object({ parts: z.array(signedPut) }),
  },
  listParts: {
    body: z.object({ action: z.literal("listParts"), ...ofUpload }),
    response: z.object({
      parts: z.array(z.object({ PartNumber: partNumber, ETag: z.string(), Size: z.number().optional() })),
    }),
  },
  complete: {
    body: z.object({
      action: z.literal("complete"),
      ...ofUpload,
      parts: z
        .array(
          z.object({
            PartNumber: partNumber,
            ETag: z.string().max(200).optional().describe("Leave it out only if the bucket's CORS hides it."),
          }),
        )
        .min(1)
        .max(limits.parts),
      digest: digest.optional(),
      name: fileName.optional().describe("The file's name, if that has changed since the upload began."),
    }),
    response: z.object({ id: videoId }),
  },
  abort: { body: z.object({ action: z.literal("abort"), ...ofUpload }), response: nothing },
};

export type MultipartAction = keyof typeof actions;
export type MultipartRequest<A extends MultipartAction> = Omit<
  z.infer<(typeof actions)[A]["body"]>,
  "action"
>;
export type MultipartResponse<A extends MultipartAction> = z.infer<(typeof actions)[A]["response"]>;
export type StoredPart = MultipartResponse<"listParts">["parts"][number];

export const multipart = {
  body: z.discriminatedUnion("action", [
    actions.initiate.body,
    actions.getUploadUrl.body,
    actions.getUploadUrls.body,
    actions.listParts.body,
    actions.complete.body,
    actions.abort.body,
  ]),
  response: z.union(Object.values(actions).map((action) => action.response)),
};

export const cancel = { body: z.object(ofUpload), response: nothing };
export type UploadRef = z.infer<typeof cancel.body>;
