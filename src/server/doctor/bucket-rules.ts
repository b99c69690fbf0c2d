import type { CORSRule, LifecycleRule } from "../storage/bucket-settings";

const METHODS = ["GET", "HEAD", "PUT"];
/** Uploads read the ETag. The others are for reading a video by ranges, to make its poster or to stream it. */
export const EXPOSED_HEADERS = ["ETag", "Content-Range", "Content-Length", "Accept-Ranges"];
/** It counts from an upload's start, not from its last part, so it must be well beyond the sweep's week. */
export const BACKSTOP_DAYS = 30;

export function corsRule(origin: string): CORSRule {
  return {
    AllowedOrigins: [origin],
    AllowedMethods: METHODS,
    AllowedHeaders: ["*"],
    ExposeHeaders: EXPOSED_HEADERS,
    // The longest that Chromium remembers a preflight.
    MaxAgeSeconds: 7200,
  };
}

const missingFrom = (have: string[] = [], wanted: string[]) =>
  wanted.filter((name) => !have.some((own) => own.toLowerCase() === name.toLowerCase()));

function matchesOrigin({ AllowedOrigins = [] }: CORSRule, origin: string): boolean {
  return AllowedOrigins.some((pattern) => {
    const [start = "", end] = pattern.split("*");
    return end === undefined ? pattern === origin : origin.startsWith(start) && origin.endsWith(end);
  });
}

/** The bucket's rules with ours among them, or nothing if they already do. */
export function withCorsRule(rules: CORSRule[], origin: string): CORSRule[] | undefined {
  const matching = rules.filter((rule) => matchesOrigin(rule, origin));
  // Only the first rule that matches counts. AWS matches on the method too, but Ceph on the origin alone.
  const [first] = matching;
  const lacking = [
    ...missingFrom(first?.AllowedMethods, METHODS),
    ...missingFrom(first?.AllowedHeaders, ["*"]),
    ...missingFrom(first?.ExposeHeaders, EXPOSED_HEADERS),
  ];
  if (lacking.length === 0) return undefined;
  // So ours goes first, and allows the origin all that the rules behind it did.
  const joined = (ours: string[], field: "AllowedMethods" | "ExposeHeaders") => [
    ...ours,
    ...missingFrom(ours, [...new Set(matching.flatMap((rule) => rule[field] ?? []))]),
  ];
  const AllowedMethods = joined(METHODS, "AllowedMethods");
  return [
    { ...corsRule(origin), AllowedMethods, ExposeHeaders: joined(EXPOSED_HEADERS, "ExposeHeaders") },
    ...rules,
  ];
}

export function lifecycleRule(prefix: string): LifecycleRule {
  return {
    ID: `Abort unfinished uploads in ${prefix}`.slice(0, 255),
    Status: "Enabled",
    Filter: { Prefix: prefix },
    AbortIncompleteMultipartUpload: { DaysAfterInitiation: BACKSTOP_DAYS },
  };
}

export const prefixOf = (rule: LifecycleRule) =>
  rule.Filter?.Prefix ?? rule.Filter?.And?.Prefix ?? rule.Prefix ?? "";

/** Bucketreel tags nothing, so a rule that asks for a tag never applies to it. */
const isInForce = ({ Status, Filter }: LifecycleRule) =>
  Status === "Enabled" && !Filter?.Tag && !Filter?.And?.Tags?.length;

function soonest(
  rules: LifecycleRule[],
  prefix: string,
  daysOf: (rule: LifecycleRule) => number | undefined,
) {
  const days = rules
    .filter((rule) => isInForce(rule) && prefix.startsWith(prefixOf(rule)))
    .flatMap((rule) => daysOf(rule) ?? []);
  return days.length > 0 ? Math.min(...days) : undefined;
}

/** After how many days the bucket aborts an unfinished upload under `prefix`, if it ever does. */
export const abortDays = (rules: LifecycleRule[], prefix: string) =>
  soonest(rules, prefix, (rule) => rule.AbortIncompleteMultipartUpload?.DaysAfterInitiation);

/** After how many days it removes what has been deleted. A rule that spares the newest versions never does. */
export const oldVersionDays = (rules: LifecycleRule[], prefix: string) =>
  soonest(rules, prefix, ({ NoncurrentVersionExpiration: expiry }) =>
    expiry?.NewerNoncurrentVersions ? undefined : expiry?.NoncurrentDays,
  );

/** The storage class that a rule moves objects to, if they must be restored before they can be read there. */
export function archivesTo(rule: LifecycleRule): string | undefined {
  const classes = isInForce(rule) ? rule.Transitions?.map(({ StorageClass }) => StorageClass) : [];
  return classes?.find((name) => name === "GLACIER" || name === "DEEP_ARCHIVE");
}

/** A rule by which the bucket itself would delete videos. */
export function findExpiryRule(rules: LifecycleRule[], videos: string): LifecycleRule | undefined {
  return rules.find(
    (rule) =>
      isInForce(rule) &&
      videos.startsWith(prefixOf(rule)) &&
      (rule.Expiration?.Days ?? rule.Expiration?.Date),
  );
}

export interface LifecycleWishes {
  abortsUploads?: boolean;
  /** For how many days what is deleted stays as an old version. */
  versionDays?: number;
  /** Whether to clear the marker that stands for a deleted object, once its versions are gone. They slow listings. */
  clearsMarkers?: boolean;
}

/** The bucket's rules with ours among them, or nothing if they already do all that is wished. */
export function withLifecycleRule(
  rules: LifecycleRule[],
  prefix: string,
  { abortsUploads = true, versionDays, clearsMarkers = true }: LifecycleWishes = {},
): LifecycleRule[] | undefined {
  const { AbortIncompleteMultipartUpload, ...base } = lifecycleRule(prefix);
  const additions = {
    ...(abortsUploads && abortDays(rules, prefix) === undefined && { AbortIncompleteMultipartUpload }),
    ...(versionDays !== undefined &&
      versionDays !== oldVersionDays(rules, prefix) && {
        NoncurrentVersionExpiration: { NoncurrentDays: versionDays },
        ...(clearsMarkers && { Expiration: { ExpiredObjectDeleteMarker: true } }),
      }),
  };
  if (Object.keys(additions).length === 0) return undefined;
  // All in one rule, since some stores refuse two for one prefix.
  const ours = { ...rules.find((rule) => rule.ID === base.ID && isInForce(rule)), ...base, ...additions };
  // AWS refuses a mix of the old form of rule, with a bare prefix, and the new one, with a filter.
  const oldForm = rules.some((rule) => rule.Prefix !== undefined);
  return [
    ...rules.filter((rule) => rule.ID !== ours.ID),
    oldForm ? { ...ours, Filter: undefined, Prefix: prefix } : ours,
  ];
}
