import type { Check, CheckReport } from "@/api/schemas/operations";
import { checkAddresses } from "./address";
import { judgeConnection } from "./connection";
import { checkCors } from "./cors";
import { checkAcceleration, checkCdn } from "./delivery";
import { beginExamination, type Examination, type Patient, type Finding, skip } from "./examination";
import { checkLifecycle, checkVersions } from "./lifecycle";
import { checkPermissions } from "./permissions";
import { judgeClock, judgeRoundTrip, makeRoundTrip } from "./round-trip";
import { identifyStore, type StoreKind } from "./store-kind";
import { checkChecksums, checkSpace } from "./storing";
import { checkSweep } from "./upkeep";

const titles = {
  credentials: "Credentials",
  region: "Bucket and region",
  permissions: "Permissions",
  space: "Free space",
  checksums: "Checksums",
  "round-trip": "Signed URLs",
  cors: "CORS",
  addresses: "Addresses",
  clock: "Clock",
  lifecycle: "Lifecycle rule",
  versions: "Old versions",
  sweep: "Daily sweep",
  acceleration: "Transfer Acceleration",
  cdn: "CloudFront",
};
type Findings = Partial<Record<keyof typeof titles, Finding>>;

const UNREACHED = skip("Not tried, because the bucket can't be reached.");
const NO_ROOM = skip("Not tried, because the store is full.");
const NEED_ROOM: Findings = {
  checksums: NO_ROOM,
  "round-trip": NO_ROOM,
  cors: NO_ROOM,
  clock: NO_ROOM,
  acceleration: NO_ROOM,
  cdn: NO_ROOM,
};

/** Tries everything that a gallery at `origin` needs of its bucket, and leaves nothing behind. */
export async function runChecks(
  patient: Patient & Pick<Examination, "isAddressHidden">,
  origin: URL,
  send = fetch,
): Promise<CheckReport> {
  const exam = beginExamination(patient, origin, send);
  const findings: Record<string, Finding> = { ...(await examine(exam)), addresses: checkAddresses(exam) };
  const checks = Object.entries(titles).map(([id, title]): Check => ({
    id,
    title,
    ...(findings[id] ?? UNREACHED),
  }));
  return { ok: checks.every(({ status }) => status !== "fail"), checks };
}

async function examine(exam: Examination): Promise<Findings> {
  const listing = exam.bucket.list(exam.config.S3_PREFIX, { pageSize: 1 }).next();
  const failure = await listing.then(() => undefined).catch((error: unknown) => error);
  const connection = judgeConnection(exam.config, failure);
  if (connection.region.status !== "pass") return connection;

  const [store, space] = await Promise.all([identifyStore(exam), checkSpace(exam)]);
  const isFull = space.status === "fail";
  const [permissions, lifecycle, versions, sweep, signedUrls] = await Promise.all([
    checkPermissions(exam, store),
    checkLifecycle(exam, store),
    checkVersions(exam),
    checkSweep(exam),
    // If deleting is denied, the permissions check says so.
    isFull
      ? NEED_ROOM
      : examineWrites(exam, store).finally(() => exam.bucket.delete(exam.probeKey).catch(() => {})),
  ]);
  return { ...connection, space, permissions, lifecycle, versions, sweep, ...signedUrls };
}

async function examineWrites(exam: Examination, store: StoreKind): Promise<Findings> {
  const trip = await makeRoundTrip(exam);
  return {
    checksums: await checkChecksums(exam),
    "round-trip": judgeRoundTrip(exam, trip),
    cors: await checkCors(exam, trip, store),
    clock: judgeClock(trip),
    acceleration: await checkAcceleration(exam),
    cdn: await checkCdn(exam),
  };
}
