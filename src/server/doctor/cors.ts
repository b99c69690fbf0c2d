import type { Fix } from "@/api/schemas/operations";
import { isUnsupported } from "../storage/storage-error";
import { allowsOrigin, exposes, passesPreflight } from "./browser-request";
import { corsRule, EXPOSED_HEADERS } from "./bucket-rules";
import { asJson, type Examination, fail, type Finding, pass, runSetup, skip, warn } from "./examination";
import type { RoundTrip } from "./round-trip";
import type { StoreKind } from "./store-kind";

/** Goes by what the store answers a browser, since its rules may be unreadable or kept somewhere else. */
export async function judgeCors(exam: Examination, { puts, read }: RoundTrip): Promise<Finding> {
  const { origin } = exam.origin;
  const reached = puts.filter(({ answer }) => answer.status > 0);
  if (reached.length === 0) return skip("Not tried, because the store did not answer.");

  for (const { url, answer } of reached) {
    const allowed = await passesPreflight(exam, url, "PUT", ["content-md5", "content-type"]);
    if (!allowed || (answer.ok && !allowsOrigin(exam, answer)))
      return fail(`${new URL(url).host} does not let pages at ${origin} upload.`);
    if (answer.ok && !exposes(answer, "ETag")) return fail("The CORS rule hides ETag from uploads.");
  }
  for (const method of ["GET", "HEAD"]) {
    if (read.answer.status > 0 && !(await passesPreflight(exam, read.url, method, ["range"])))
      return fail(`The bucket does not let pages at ${origin} read videos with ${method}.`);
  }
  const hidden = read.answer.ok ? EXPOSED_HEADERS.filter((name) => !exposes(read.answer, name)) : [];
  if (hidden.length > 0)
    return warn(`The CORS rule hides ${hidden.join(" and ")}, which making posters of stored videos needs.`);
  return pass(`Pages at ${origin} may upload and read.`);
}

export async function checkCors(exam: Examination, trip: RoundTrip, store: StoreKind): Promise<Finding> {
  const finding = await judgeCors(exam, trip);
  const needsFix = finding.status === "fail" || finding.status === "warn";
  const readsOnly = finding.status === "fail" && allowsOrigin(exam, trip.read.answer);
  return needsFix ? { ...finding, fixes: await fixesFor(exam, store, readsOnly) } : finding;
}

async function fixesFor(exam: Examination, store: StoreKind, readsOnly: boolean): Promise<Fix[]> {
  const { origin } = exam.origin;
  if (store === "minio") return [minioCorsFix(origin)];
  if (store === "backblaze") return [backblazeCorsFix(origin)];
  const byHand = (advice: string) => ({ advice, paste: asJson([corsRule(origin)]) });
  const rules = await exam.bucketSettings.readCors().catch((error: unknown) => error);
  if (isUnsupported(rules))
    return [byHand("This store has no call for CORS. Allow this in its console, or in the proxy before it:")];
  // The store allows something that S3's call does not show, as it does for rules made in Backblaze's console.
  if (Array.isArray(rules) && rules.length === 0 && readsOnly)
    return [
      byHand("The rules are set in the store's console, or in a proxy. Allow this there:"),
      backblazeCorsFix(origin),
    ];
  return [runSetup(exam), byHand("Or put this first in the bucket's CORS rules:")];
}

export const minioCorsFix = (origin: string): Fix => ({
  advice:
    "MinIO has one list of origins for the whole server. Add the gallery's to this setting of MinIO's, and restart it:",
  paste: `MINIO_API_CORS_ALLOW_ORIGIN=${origin}`,
});

/** Backblaze refuses S3's call for CORS while the bucket has rules in its own form, which its console makes. */
export function backblazeCorsFix(origin: string): Fix {
  const { AllowedOrigins, AllowedHeaders, ExposeHeaders, MaxAgeSeconds } = corsRule(origin);
  const rule = {
    corsRuleName: "bucketreel",
    allowedOrigins: AllowedOrigins,
    allowedOperations: ["s3_get", "s3_head", "s3_put"],
    allowedHeaders: AllowedHeaders,
    exposeHeaders: ExposeHeaders,
    maxAgeSeconds: MaxAgeSeconds,
  };
  return {
    advice:
      "On Backblaze, either turn off the bucket's CORS rules in the web console and then run bucketreel setup, or put this first among the rules with b2 bucket update --cors-rules:",
    paste: asJson([rule]),
  };
}
