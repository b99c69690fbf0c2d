import { setTimeout as sleep } from "node:timers/promises";
import type { SweepReport } from "@/api/schemas/operations";
import type { Ledger } from "../storage/ledger";
import { abandonedCopies } from "./abandoned-copies";
import type { Chore, Stage, Upkeep } from "./chore";
import { endedArrivals } from "./ended-arrivals";
import { expiredLinks } from "./expired-links";
import { idleUploads } from "./idle-uploads";
import { indexComparison, oldNotes } from "./index-chores";
import { DAY_MS } from "./retention";
import { readSweepState, type SweepState, writeSweepState } from "../records/sweep-state";
import { undatedVideos } from "./undated-videos";
import { videoFolders } from "./video-folders";

/** Uploads come first, because a record stays for as long as it has one. Dates come last, since they can take many sweeps. */
const stages: [name: string, stage: Stage][] = [
  ["uploads", idleUploads],
  ["videos", videoFolders],
  ["links", expiredLinks],
  ["arrivals", endedArrivals],
  ["copies", abandonedCopies],
  ["index", indexComparison],
  ["notes", oldNotes],
  ["dates", undatedVideos],
];

const CHORES_AT_ONCE = 8;

/**
 * Clears what nobody will come back for. It stops soon after `signal` aborts, and the next sweep goes on
 * from there. It takes no lock: every chore is safe to do twice.
 */
export async function sweep(upkeep: Upkeep, signal?: AbortSignal, now = new Date()): Promise<SweepReport> {
  const cleared = { uploads: 0, records: 0, trash: 0, markers: 0, links: 0, copies: 0 };
  let failed = 0;

  function fail(error: unknown, position: string): undefined {
    failed++;
    upkeep.log.warn({ position, error }, "sweep could not clear something");
  }

  async function perform({ clear, position }: Chore) {
    const litter = await clear?.().catch((error: unknown) => fail(error, position));
    if (litter) cleared[litter]++;
  }

  const from = (await readSweepState(upkeep))?.resume;
  const first = Math.max(
    0,
    stages.findIndex(([name]) => name === from?.stage),
  );
  let resume: SweepState["resume"];
  for (const [name, stage] of stages.slice(first)) {
    const chores = stage(upkeep, now, name === from?.stage ? from.after : "");
    // A store that can't list uploads must still have its trash emptied.
    const after = await workThrough(chores, perform, signal).catch((error: unknown) => fail(error, name));
    if (after === undefined) continue;
    resume = { stage: name, after };
    break;
  }

  await writeSweepState(upkeep, { sweptAt: now.toISOString(), resume });
  const report = { finished: !resume, cleared, failed };
  if (resume || failed || Object.values(cleared).some(Boolean)) upkeep.log.info(report, "swept");
  return report;
}

/** Gives the position that it stopped at, or nothing if it came to the end. */
async function workThrough(
  chores: AsyncIterable<Chore>,
  perform: (chore: Chore) => Promise<void>,
  signal?: AbortSignal,
): Promise<string | undefined> {
  const running = new Set<Promise<unknown>>();
  try {
    for await (const chore of chores) {
      if (chore.clear) {
        const run: Promise<unknown> = perform(chore).finally(() => running.delete(run));
        running.add(run);
      }
      if (running.size >= CHORES_AT_ONCE) await Promise.race(running);
      if (signal?.aborted) return chore.position;
    }
    return undefined;
  } finally {
    await Promise.all(running);
  }
}

/** For a long-lived process: sweeps now, and then once a day until `signal` aborts. */
export async function sweepDaily(upkeep: Upkeep & { ledger: Ledger }, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    await upkeep.ledger
      .measure("sweep", () => sweep(upkeep, signal))
      .catch((error: unknown) => upkeep.log.warn({ error }, "sweep failed"));
    await upkeep.index.close();
    await sleep(DAY_MS, undefined, { signal }).catch(() => {});
  }
}
