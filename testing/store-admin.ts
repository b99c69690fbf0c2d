// What the real stores do only through their own interfaces, and not through S3's.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";

async function askGarage({ secretAccessKey }, call, body) {
  const response = await fetch(`${process.env.TEST_GARAGE_ADMIN}/v2/${call}`, {
    method: body ? "POST" : "GET",
    headers: { authorization: `Bearer ${secretAccessKey}` },
    body: JSON.stringify(body),
  });
  if (!response.ok) throw new Error(`Garage refused ${call}: ${await response.text()}`);
  return response.json();
}

/** A bucket made by S3's call is known only to its key, so Garage would not apply its CORS rules to a preflight. */
export async function createGarageBucket(store) {
  const { id } = await askGarage(store, "CreateBucket", { globalAlias: store.bucket });
  const permissions = { read: true, write: true, owner: true };
  await askGarage(store, "AllowBucketKey", { bucketId: id, accessKeyId: store.accessKeyId, permissions });
}

/** Limits a bucket of MinIO's or Garage's to so many bytes. MinIO holds that against a count that lags. */
export async function setQuota(store, bytes) {
  const { kind, endpoint, bucket, accessKeyId, secretAccessKey } = store;
  if (kind === "garage") {
    const { id } = await askGarage(store, `GetBucketInfo?globalAlias=${bucket}`);
    return askGarage(store, `UpdateBucket?id=${id}`, { quotas: { maxSize: bytes } });
  }
  const body = JSON.stringify({ size: bytes, quotatype: "hard" });
  execFileSync("curl", [
    ...["--fail", "--silent", "--show-error", "--noproxy", "*", "--request", "PUT", "--data", body],
    ...["--aws-sigv4", "aws:amz:us-east-1:s3", "--user", `${accessKeyId}:${secretAccessKey}`],
    ...["--header", `x-amz-content-sha256: ${createHash("sha256").update(body).digest("hex")}`],
    `${endpoint}/minio/admin/v3/set-bucket-quota?bucket=${bucket}`,
  ]);
}
