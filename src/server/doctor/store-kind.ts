import { ask } from "./browser-request";
import type { Examination } from "./examination";

/** The stores for which some advice differs. */
export type StoreKind = "aws" | "r2" | "backblaze" | "minio" | "other";

export async function identifyStore(exam: Examination): Promise<StoreKind> {
  const { AWS_ENDPOINT_URL_S3: endpoint, embeddedStore } = exam.config;
  if (!endpoint) return "aws";
  const { hostname } = new URL(endpoint);
  if (hostname.endsWith(".amazonaws.com")) return "aws";
  if (hostname.endsWith(".r2.cloudflarestorage.com")) return "r2";
  if (hostname.endsWith(".backblazeb2.com")) return "backblaze";
  if (exam.bucket.traits.isMinio) return "minio";
  if (embeddedStore) return "other";
  // A proxy may have changed the Server header. To any other store, this is an unsigned read of a bucket named minio.
  const { ok, headers } = await ask(exam, new URL("/minio/health/live", endpoint).href);
  return ok && headers.has("x-amz-request-id") ? "minio" : "other";
}
