// What the bucket does to its objects as they age.
import { quoteStore } from "@/api/store-errors";
import { plural } from "@/api/units";
import { isCandidate } from "../adoption/candidates";
import type { LifecycleRule } from "../storage/bucket-settings";
import { isDenied, isUnsupported, storeAnswerOf } from "../storage/storage-error";
import { IDLE_UPLOAD_DAYS } from "../upkeep/retention";
import {
  abortDays,
  archivesTo,
  BACKSTOP_DAYS,
  findExpiryRule,
  lifecycleRule,
  oldVersionDays,
  prefixOf,
} from "./bucket-rules";
import {
  asJson,
  type Examination,
  type Finding,
  pass,
  type Patient,
  runSetup,
  skip,
  warn,
} from "./examination";
import type { StoreKind } from "./store-kind";

const OBJECTS_LOOKED_AT = 1000;

export async function checkLifecycle(exam: Examination, store: StoreKind): Promise<Finding> {
  let rules;
  try {
    ({ rules } = await exam.bucketSettings.readLifecycle());
  } catch (error) {
    return judgeUnreadRules(error, store);
  }
  const findings = [
    judgeExpiry(exam, rules),
    ...(await judgeArchiving(exam, rules)),
    judgeAborting(exam, rules, store),
  ];
  const shown = findings.filter((finding) => finding !== undefined);
  return {
    status: shown.some(({ status }) => status === "warn") ? "warn" : "pass",
    detail: shown.map(({ detail }) => detail).join(" "),
    fixes: shown.flatMap(({ fixes }) => fixes),
  };
}

function judgeUnreadRules(error: unknown, store: StoreKind): Finding {
  if (isUnsupported(error)) return skip("This store has no lifecycle rules. The sweep does their job.");
  // R2's tokens for objects, and Backblaze's keys for one bucket, are the right ones for a gallery and can't ask.
  if (isDenied(error) && store !== "aws")
    return skip(
      "These keys may not read the bucket's rules, and need not. The sweep clears unfinished uploads.",
    );
  const refusal = storeAnswerOf(error);
  return warn(quoteStore(`The bucket's rules can't be read (${refusal.code}).`, refusal), {
    advice: "Allow s3:GetLifecycleConfiguration, or look at the rules in the store's console.",
  });
}

function judgeExpiry({ config, layout }: Examination, rules: LifecycleRule[]): Finding | undefined {
  const expiry = findExpiryRule(rules, layout.videos);
  const advice = `Unless you mean it to, narrow that rule so that it leaves out ${config.S3_PREFIX}.`;
  return expiry && warn(`The bucket's rule "${expiry.ID ?? ""}" deletes videos as they age.`, { advice });
}

async function judgeArchiving(exam: Examination, rules: LifecycleRule[]): Promise<Finding[]> {
  const findings = [];
  for (const rule of rules) {
    const archive = archivesTo(rule);
    if (!archive || !(await holdsVideos(exam, prefixOf(rule)))) continue;
    findings.push(
      warn(
        `The bucket's rule "${rule.ID ?? ""}" archives videos in ${archive}, where they can't be played or downloaded.`,
        {
          advice: "Narrow that rule, or have it move videos to GLACIER_IR, from which they play at once.",
        },
      ),
    );
  }
  return findings;
}

/** Outside the gallery's own folder, the videos that count are those that a scan adopts. */
async function holdsVideos({ bucket, layout }: Examination, prefix: string): Promise<boolean> {
  if (layout.prefix.startsWith(prefix) || prefix.startsWith(layout.prefix)) return true;
  let seen = 0;
  try {
    for await (const object of bucket.list(prefix)) {
      if (isCandidate(object)) return true;
      if (++seen === OBJECTS_LOOKED_AT) break;
    }
  } catch {
    // What the gallery can't list, it has not adopted.
  }
  return false;
}

function judgeAborting(exam: Examination, rules: LifecycleRule[], store: StoreKind): Finding {
  if (store === "minio")
    return pass(
      "MinIO drops unfinished uploads by itself, by default after a day, and takes no rule for that.",
    );
  const days = abortDays(rules, exam.config.S3_PREFIX);
  if (days === undefined) {
    return warn("No rule aborts unfinished uploads, which are billed until something does.", runSetup(exam), {
      advice: "Or add this to the bucket's lifecycle rules:",
      paste: asJson(lifecycleRule(exam.config.S3_PREFIX)),
    });
  }
  const detail = `The bucket aborts unfinished uploads after ${plural(days, "day")}.`;
  if (days >= IDLE_UPLOAD_DAYS) return pass(detail);
  return warn(detail, { advice: `Make that ${BACKSTOP_DAYS} days, so that paused uploads can be resumed.` });
}

/** Keys that may not ask still see it in the answer to a deletion, so call this after one. */
export async function keepsVersions({ bucket, bucketSettings }: Patient): Promise<boolean> {
  return bucket.traits.keepsVersions || bucketSettings.isVersioned().catch(() => false);
}

export async function checkVersions(exam: Examination): Promise<Finding> {
  if (!(await keepsVersions(exam))) return pass("There is no sign that the bucket keeps what is deleted.");
  const lifecycle = await exam.bucketSettings.readLifecycle().catch((error: unknown) => ({ error }));
  const days = "rules" in lifecycle ? oldVersionDays(lifecycle.rules, exam.config.S3_PREFIX) : undefined;
  if (days !== undefined)
    return pass(`The bucket keeps what is deleted as an old version, for ${plural(days, "day")}.`);
  const unless = "rules" in lifecycle ? "" : ", unless a rule that these keys can't read removes them";
  const inConsole = "have the bucket keep only the last version of each file, in the store's console.";
  const fixes =
    "error" in lifecycle && isUnsupported(lifecycle.error)
      ? [{ advice: `Unless they are your backup, ${inConsole}` }]
      : [
          runSetup(exam, "--expire-versions 1"),
          { advice: `Or ${inConsole} If they are your backup, do nothing.` },
        ];
  return warn(
    `The bucket keeps old versions, so videos that are deleted for ever stay in it and are billed${unless}.`,
    ...fixes,
  );
}
