import { setTimeout as sleep } from "node:timers/promises";
import type { BodyOf, ResponseOf } from "@/api/endpoints";
import { hasCode } from "@/api/errors";
import { videoStemsOf } from "@/media/twins";
import { fileOfId } from "../records/ids";
import type { Store } from "../records/store";
import type { Queries } from "../search/queries";
import type { SearchIndex } from "../search/search-index";
import type { ListedObject } from "../storage/bucket";
import { inParallel } from "../storage/in-parallel";
import { compareKeys, type KeyOrder, keyOrderOf } from "../storage/key-order";
import { adopt, drop, isStillThere } from "./adopt";
import { adoptedIdOf, isCandidate } from "./candidates";
import { Lookalikes, mayBeLookalike } from "./lookalikes";
import { formatScanCursor, parseScanCursor } from "./scan-cursor";
import { listStretch, type Stretch } from "./stretch";
import { hasVideoElsewhere, listedTwins } from "./twins";

type Request = BodyOf<"POST /api/scan">;
export type ScanStep = ResponseOf<"POST /api/scan">;

interface Scanner extends Store {
  index: SearchIndex;
}

const PAGES_PER_STEP = 2;
export const FILES_PER_STEP = 250;
const FILES_AT_ONCE = 32;
const COMPARING_MS = 60_000;
const NOT_READY_PAUSE_MS = 2000;

/** A file that the gallery lacks, or a video whose file the listing lacks. */
type Difference = { key: string; object: ListedObject } | { key: string; object?: undefined; id: string };

const fileOf = (object: ListedObject) => fileOfId(adoptedIdOf(object));
const cursorAfter = (last: string | undefined) => (last ? formatScanCursor({ stage: "after", last }) : null);

/** The API's scan, which leaves the snapshot to be written after its last answer. */
export async function scanAndSave(scanner: Scanner, request: Request): Promise<ScanStep> {
  const step = await scanStep(scanner, request);
  if (!request.dryRun && !step.nextCursor) scanner.later(() => scanner.index.save());
  return step;
}

/** One bounded step. The first ones make sure that the index knows every video that the gallery has. */
export async function scanStep(scanner: Scanner, { cursor, dryRun = false }: Request): Promise<ScanStep> {
  const place = parseScanCursor(cursor);
  if (place.stage === "index" && !dryRun) {
    const until = performance.now() + COMPARING_MS;
    for await (const last of scanner.index.compare(place.last)) {
      if (performance.now() > until)
        return { added: 0, archived: 0, dropped: 0, nextCursor: formatScanCursor({ ...place, last }) };
    }
  }
  try {
    return await scanStretch(scanner, place.stage === "after" ? place.last : "", dryRun);
  } catch (error) {
    if (!hasCode(error, "index_not_ready")) throw error;
    // Its caller asks again at once.
    await sleep(NOT_READY_PAUSE_MS);
    return { added: 0, archived: 0, dropped: 0, nextCursor: formatScanCursor(place) };
  }
}

/** Compares one stretch of the bucket's keys with the gallery, and adopts and drops what differs. */
async function scanStretch(scanner: Scanner, after: string, dryRun: boolean): Promise<ScanStep> {
  const stretch = await listStretch(scanner, after, PAGES_PER_STEP);
  const { objects, end } = stretch;
  const askOrder = () =>
    keyOrderOf(scanner.bucket, objects.find(({ key }) => key.indexOf("/") > 0)?.key ?? scanner.layout.prefix);
  // A stretch that is the whole bucket holds the same keys in either order.
  const known = after || end ? await askOrder() : undefined;
  const ask = (queries: Queries) => findDifferences(queries, known ?? "bytes", after, stretch);
  const differences = await scanner.index.read(ask, { isTrusted: true });
  const isPartial = Boolean(after || end);

  if (dryRun) {
    // Telling a lookalike takes a call, so the doubtful are left out.
    const isDoubtful = (object: ListedObject) =>
      mayBeLookalike(object) || (isPartial && videoStemsOf(object.key).length > 0);
    const added = differences.filter(({ object }) => object && !isDoubtful(object)).length;
    return {
      added,
      archived: 0,
      dropped: differences.filter(({ object }) => !object).length,
      nextCursor: cursorAfter(end),
    };
  }
  if (differences.length <= FILES_PER_STEP)
    return { ...(await settle(scanner, differences, isPartial)), nextCursor: cursorAfter(end) };

  const order = known ?? (await askOrder());
  differences.sort((a, b) => compareKeys(order, a.key, b.key));
  const last = differences[FILES_PER_STEP - 1]?.key ?? "";
  // By key, because a replaced file is two differences, and no cursor can fall between them.
  const taken = differences.filter(({ key }) => compareKeys(order, key, last) <= 0);
  return { ...(await settle(scanner, taken, isPartial)), nextCursor: cursorAfter(last) };
}

function findDifferences(
  queries: Queries,
  order: KeyOrder,
  after: string,
  { objects, end }: Stretch,
): Difference[] {
  const listed = new Map(objects.map((object) => [object.key, object]));
  // A video stays while its file does, even one that would not be adopted now.
  const hasVanished = ({ id, key }: { id: string; key: string }) => {
    const object = listed.get(key);
    return !object || fileOf(object) !== fileOfId(id);
  };
  const twins = listedTwins(objects);
  const unknown = objects.filter(
    (object) => isCandidate(object) && !twins.has(object) && !queries.knowsFile(fileOf(object)),
  );
  return [
    ...queries.adoptedBetween(order, after, end).filter(hasVanished),
    ...unknown.map((object) => ({ key: object.key, object })),
  ];
}

/** `isPartial` says that the differences come from less than the whole bucket. */
async function settle(store: Store, differences: Difference[], isPartial: boolean) {
  const lookalikes = new Lookalikes(store.bucket);
  const counts = { added: 0, archived: 0, dropped: 0 };
  await inParallel(differences, FILES_AT_ONCE, async (difference) => {
    if (difference.object) {
      if (isPartial && (await hasVideoElsewhere(store.bucket, difference.object))) return;
      if (await lookalikes.includes(difference.object)) return;
      const adopted = await adopt(store, difference.object);
      if (adopted) counts.added++;
      if (adopted?.isArchived) counts.archived++;
    } else {
      if (await isStillThere(store, difference.id, difference.key)) return;
      if (await drop(store, difference.id)) counts.dropped++;
    }
  });
  return counts;
}
