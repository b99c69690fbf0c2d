import { ApiError } from "@/api/errors";
import type { Fix } from "@/api/schemas/operations";
import { quoteStore } from "@/api/store-errors";
import { plural } from "@/api/units";
import type { Lifecycle } from "../storage/bucket-settings";
import { isDenied, isUnsupported, storeAnswerOf } from "../storage/storage-error";
import {
  lifecycleRule,
  type LifecycleWishes,
  oldVersionDays,
  withCorsRule,
  withLifecycleRule,
} from "./bucket-rules";
import { backblazeCorsFix, judgeCors, minioCorsFix } from "./cors";
import { ADMIN_KEYS, beginExamination, type Examination, type Patient } from "./examination";
import { keepsVersions } from "./lifecycle";
import { makeRoundTrip } from "./round-trip";
import { identifyStore, type StoreKind } from "./store-kind";

export interface SetupStep {
  id: "cors" | "lifecycle" | "versions" | "acceleration";
  title: string;
  /** What is `offered` destroys something, and so is done only when it is asked for by name. */
  status: "needed" | "offered" | "applied" | "in-place" | "unsupported" | "failed";
  /** All that the bucket will have of this kind, what it has now included. */
  configuration?: object;
  message?: string;
  /** What to do by hand instead. */
  fix?: Fix;
  apply?: () => Promise<Outcome | void>;
}

export interface SetupWishes {
  origin: string;
  accelerate?: boolean;
  /** For how many days a versioned bucket is to keep what is deleted. */
  expireVersions?: number;
}

type Outcome = Omit<SetupStep, "id" | "title">;

const IN_PLACE: Outcome = { status: "in-place" };
const VERSIONS_OFFER =
  "The bucket keeps old versions, so videos that are deleted for ever stay in it and are billed. Unless they are your backup, add --expire-versions 1, which removes them after a day with this rule:";

/** Reads the bucket's configuration and changes none of it. What can't be read is never overwritten. */
export async function planSetup(
  patient: Patient,
  { origin, accelerate = patient.config.S3_ACCELERATE, expireVersions }: SetupWishes,
  send = fetch,
): Promise<SetupStep[]> {
  const exam = beginExamination(patient, new URL(origin), send);
  const trip = await makeRoundTrip(exam);
  const corsWorks = trip.read.answer.ok && (await judgeCors(exam, trip)).status === "pass";
  await exam.bucket.delete(exam.probeKey).catch(() => undefined);
  const store = await identifyStore(exam);

  const step = async (id: SetupStep["id"], title: string, outcome: Promise<Outcome>) => ({
    id,
    title,
    ...(await outcome.catch(explain)),
  });
  const offer = expireVersions === undefined && (await offerVersionsRule(exam, store));
  return Promise.all([
    step("cors", "CORS", planCors(exam, store, corsWorks)),
    step("lifecycle", "Lifecycle rule", planLifecycle(exam, store, expireVersions)),
    ...(offer ? [{ id: "versions" as const, title: "Old versions", ...offer }] : []),
    ...(accelerate ? [step("acceleration", "Transfer Acceleration", planAcceleration(exam))] : []),
  ]);
}

/** In turn, since AWS refuses two changes to one bucket at once. */
export async function applySetup(steps: SetupStep[]): Promise<SetupStep[]> {
  const results: SetupStep[] = [];
  for (const { apply, ...step } of steps) {
    const outcome = await apply?.().then((other) => other ?? { status: "applied" as const }, explain);
    results.push({ ...step, ...outcome });
  }
  return results;
}

async function planCors(
  { bucketSettings, origin }: Examination,
  store: StoreKind,
  works: boolean,
): Promise<Outcome> {
  let current;
  try {
    current = await bucketSettings.readCors();
  } catch (error) {
    if (works && !isUnsupported(error)) return IN_PLACE;
    throw error;
  }
  const rules = withCorsRule(current, origin.origin);
  if (works || !rules) return IN_PLACE;
  const refused = (error: unknown): Outcome => {
    if (store === "minio" && isUnsupported(error))
      return { status: "unsupported", fix: minioCorsFix(origin.origin) };
    if (!/B2 Native CORS/i.test(storeAnswerOf(error).message ?? "")) throw error;
    const message = "The bucket has CORS rules in Backblaze's own form, which S3's call can't change.";
    return { status: "failed", message, fix: backblazeCorsFix(origin.origin) };
  };
  return {
    status: "needed",
    configuration: rules,
    apply: () => bucketSettings.writeCors(rules).catch(refused),
  };
}

/** MinIO drops unfinished uploads by itself, and refuses a rule for that. */
const wishesFor = (store: StoreKind, versionDays?: number): LifecycleWishes => ({
  abortsUploads: store !== "minio",
  versionDays,
});

async function planLifecycle(exam: Examination, store: StoreKind, versionDays?: number): Promise<Outcome> {
  const { bucketSettings, config } = exam;
  // Keys that may not ask are taken at their word.
  if (versionDays !== undefined && !(await bucketSettings.isVersioned().catch(() => true)))
    versionDays = undefined;
  let current: Lifecycle;
  try {
    current = await bucketSettings.readLifecycle();
  } catch (error) {
    // Every bucket of R2's begins with such a rule.
    if (store === "r2" && isDenied(error)) return IN_PLACE;
    throw error;
  }
  const ownId = lifecycleRule(config.S3_PREFIX).ID;
  const theirDays = oldVersionDays(
    current.rules.filter(({ ID }) => ID !== ownId),
    config.S3_PREFIX,
  );
  if (theirDays !== undefined && theirDays < (versionDays ?? 0)) {
    const message = `Another rule removes old versions after ${plural(theirDays, "day")}, and the shorter one wins. Change that rule instead.`;
    return { status: "failed", message };
  }
  const wishes = wishesFor(store, versionDays);
  const rules = withLifecycleRule(current.rules, config.S3_PREFIX, wishes);
  if (!rules) return IN_PLACE;
  const apply = () =>
    bucketSettings.writeLifecycle({ ...current, rules }).catch((error: unknown) => {
      // Not every store knows the clause that clears markers.
      const plainer = withLifecycleRule(current.rules, config.S3_PREFIX, { ...wishes, clearsMarkers: false });
      if (versionDays === undefined || !plainer || storeAnswerOf(error).status !== 400) throw error;
      return bucketSettings.writeLifecycle({ ...current, rules: plainer });
    });
  return { status: "needed", configuration: rules, apply };
}

async function offerVersionsRule(exam: Examination, store: StoreKind): Promise<Outcome | undefined> {
  const { S3_PREFIX: prefix } = exam.config;
  if (!(await keepsVersions(exam))) return undefined;
  const current = await exam.bucketSettings.readLifecycle().catch(() => undefined);
  if (!current || oldVersionDays(current.rules, prefix) !== undefined) return undefined;
  const configuration = withLifecycleRule(current.rules, prefix, wishesFor(store, 1));
  return { status: "offered", message: VERSIONS_OFFER, configuration };
}

async function planAcceleration({ bucketSettings }: Examination): Promise<Outcome> {
  if (await bucketSettings.isAccelerated()) return IN_PLACE;
  return { status: "needed", configuration: { Status: "Enabled" }, apply: () => bucketSettings.accelerate() };
}

function explain(error: unknown): Outcome {
  if (!(error instanceof ApiError)) throw error;
  if (isUnsupported(error)) return { status: "unsupported" };
  const refusal = storeAnswerOf(error);
  if (!refusal.status) return { status: "failed", message: error.message };
  const message = isDenied(error)
    ? `The bucket denied access, as it may to the gallery's own keys. Run setup once with ${ADMIN_KEYS} in AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.`
    : `The store refused (${refusal.code}).`;
  return { status: "failed", message: quoteStore(message, refusal) };
}
