import { quoteStore } from "@/api/store-errors";
import type { Config } from "../settings/config";
import { regionNamedIn, storeAnswerOf } from "../storage/storage-error";
import { fail, type Finding, pass, skip } from "./examination";

export interface Connection {
  credentials: Finding;
  region: Finding;
}

const UNKNOWN = skip("Not tried, because the keys were not accepted.");
const KEY_FAULTS = new Set(["InvalidAccessKeyId", "InvalidToken", "ExpiredToken", "InvalidArgument"]);
const REGION_FAULTS = /Redirect|AuthorizationHeaderMalformed|Region|LocationConstraint/;

export const SET_THE_CLOCK = {
  advice: "Set the clock of the machine that runs the gallery, or turn on NTP.",
};

/** What the failure of a first listing, or its success, says of the keys and of the bucket's whereabouts. */
export function judgeConnection(config: Config, error: unknown): Connection {
  const { AWS_S3_BUCKET_NAME: bucket, AWS_REGION: region, AWS_ROLE_ARN: role } = config;
  const { status, code = "" } = storeAnswerOf(error);
  const accepted = pass(role ? `The role ${role} was assumed.` : "The store accepts the keys.");
  const refused = (detail: string, advice: string) => ({
    credentials: fail(detail, { advice }),
    region: UNKNOWN,
  });
  const lost = (finding: Finding) => ({
    credentials: skip("Not tried, because the bucket was not found."),
    region: finding,
  });

  // A denial comes from a store that knows both the keys and the bucket. The permissions check names it.
  if (!error || code === "AccessDenied")
    return { credentials: accepted, region: pass(`${bucket} answers in ${region}.`) };
  if (code === "RoleRefused") {
    const advice =
      "Turn on OIDC federation in the Vercel project, and check that the role trusts its team and name. Away from Vercel, use keys.";
    return refused(`The role ${role} could not be assumed.`, advice);
  }
  if (code === "SignatureDoesNotMatch") {
    return refused(
      "The secret does not go with the key.",
      "Copy AWS_SECRET_ACCESS_KEY again, or make a new key.",
    );
  }
  if (code === "RequestTimeTooSkewed")
    return refused("The store refuses this machine's time.", SET_THE_CLOCK.advice);
  if (KEY_FAULTS.has(code) || status === 401) {
    return refused(
      `The store does not know the key (${code}).`,
      "Check AWS_ACCESS_KEY_ID, and that the key is active.",
    );
  }
  if (code === "NoSuchBucket") {
    return lost(
      fail(`There is no bucket called ${bucket}.`, { advice: "Create it, or correct AWS_S3_BUCKET_NAME." }),
    );
  }
  const named = regionNamedIn(error);
  if (named && named !== region) {
    const advice = "Set this. On Vercel, an unset AWS_REGION is the function's region, not the bucket's.";
    return lost(fail(`The bucket is in ${named}, not ${region}.`, { advice, paste: `AWS_REGION=${named}` }));
  }
  if (REGION_FAULTS.test(code)) {
    return lost(
      fail(`The bucket is not in ${region} (${code}).`, { advice: "Set AWS_REGION to the bucket's region." }),
    );
  }
  const setting = config.AWS_ENDPOINT_URL_S3 ? "AWS_ENDPOINT_URL_S3" : "AWS_REGION";
  const store = config.AWS_ENDPOINT_URL_S3 ?? `S3 in ${region}`;
  const detail = status ? `${store} answers ${status} (${code}).` : `${store} does not answer.`;
  return lost(
    fail(quoteStore(detail, storeAnswerOf(error)), {
      advice: `Check ${setting}, and that this machine can reach the store.`,
    }),
  );
}
