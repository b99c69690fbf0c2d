import { hasCode } from "@/api/errors";
import { quoteStore } from "@/api/store-errors";
import type { Config } from "../settings/config";
import { isDenied, isUnsupported, storeAnswerOf } from "../storage/storage-error";
import { PROBE_TEXT, PROBE_TYPE } from "./browser-request";
import { asJson, type Examination, fail, type Finding, pass, skip } from "./examination";
import type { StoreKind } from "./store-kind";

/** For a bucket that is encrypted with SSE-KMS. It lets a key be used only by way of S3. */
const KMS_STATEMENT = {
  Effect: "Allow",
  Action: ["kms:GenerateDataKey", "kms:Decrypt"],
  Resource: "*",
  Condition: { StringLike: { "kms:ViaService": "s3.*.amazonaws.com" } },
};

/** The least that a gallery needs. deploy/bucketreel.yaml grants the same, and a test holds the two together. */
export function iamPolicy(
  { AWS_S3_BUCKET_NAME: name, S3_PREFIX: prefix }: Pick<Config, "AWS_S3_BUCKET_NAME" | "S3_PREFIX">,
  { withKms = false } = {},
) {
  const bucket = `arn:aws:s3:::${name}`;
  const allow = (Resource: string, ...actions: string[]) => ({
    Effect: "Allow",
    Action: actions.map((action) => `s3:${action}`),
    Resource,
  });
  return {
    Version: "2012-10-17",
    Statement: [
      allow(
        bucket,
        "ListBucket",
        "ListBucketMultipartUploads",
        "GetLifecycleConfiguration",
        "GetAccelerateConfiguration",
        "GetBucketVersioning",
      ),
      allow(`${bucket}/*`, "GetObject"),
      allow(
        `${bucket}/${prefix}*`,
        "PutObject",
        "DeleteObject",
        "AbortMultipartUpload",
        "ListMultipartUploadParts",
      ),
      ...(withKms ? [KMS_STATEMENT] : []),
    ],
  };
}

/** Tries each thing that the gallery does to the bucket. */
export async function checkPermissions(
  { bucket, config, probeKey }: Examination,
  store: StoreKind,
): Promise<Finding> {
  const key = `${probeKey}-rights`;
  const denied = new Set<string>();
  const faults = new Set<string>();
  let firstDenial: unknown;
  let isFull = false;

  async function attempt<T>(action: string, call: () => Promise<T>, { optional = false } = {}) {
    try {
      return await call();
    } catch (error) {
      const refusal = storeAnswerOf(error);
      if (hasCode(error, "storage_full")) isFull = true;
      else if (isDenied(error)) {
        denied.add(/\bkms:\w+/.exec(refusal.message ?? "")?.[0] ?? `s3:${action}`);
        firstDenial ??= error;
      } else if (!(optional && isUnsupported(error))) {
        const outcome = refusal.status ? `was refused (${refusal.code})` : "got no answer";
        faults.add(quoteStore(`${action} ${outcome}.`, refusal));
      }
    }
  }

  await attempt("ListBucket", () => bucket.list(config.S3_PREFIX, { pageSize: 1 }).next());
  await attempt("PutObject", () => bucket.put(key, PROBE_TEXT));
  await attempt("GetObject", () => bucket.get(key));
  await attempt("DeleteObject", () => bucket.delete(key));
  await attempt("ListBucketMultipartUploads", () => bucket.listUploads(key).next(), { optional: true });
  const uploadId = await attempt("PutObject", () => bucket.createUpload(key, PROBE_TYPE));
  if (uploadId) {
    await attempt("ListMultipartUploadParts", () => bucket.listParts(key, uploadId));
    await attempt("AbortMultipartUpload", () => bucket.abortUpload(key, uploadId));
  }

  if (denied.size > 0) {
    // AWS does not always say that it was KMS that refused, and other stores reject a policy that names it.
    const withKms = store === "aws" || [...denied].some((right) => right.startsWith("kms:"));
    const advice = [
      "Give the keys' user, or the role, this policy.",
      withKms
        ? "Its last statement is needed only if the bucket is encrypted with KMS."
        : "On stores with no policies, allow reading and writing the bucket.",
    ].join(" ");
    const detail = quoteStore(`Denied: ${[...denied].join(", ")}.`, storeAnswerOf(firstDenial));
    return fail(detail, { advice, paste: asJson(iamPolicy(config, { withKms })) });
  }
  if (faults.size > 0)
    return fail([...faults].join(" "), { advice: "Look at the store's console, or its log." });
  if (isFull)
    return skip("The gallery may list, read and delete. Writing was not tried, because the store is full.");
  return pass("The gallery may list, read, write and delete, and upload in parts.");
}
