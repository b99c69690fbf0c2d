import { z } from "zod";
import { unlessFull } from "../storage/storage-error";
import type { Shelf } from "./layout";

const sweepState = z.object({
  sweptAt: z.iso.datetime(),
  /** Where the last sweep stopped, if it ran out of time. */
  resume: z.object({ stage: z.string(), after: z.string() }).optional(),
});
export type SweepState = z.infer<typeof sweepState>;

/** Under cache/, since losing it costs only a sweep from the start. */
const keyOf = ({ layout }: Shelf) => `${layout.cache}sweep.json`;

export async function readSweepState(services: Shelf): Promise<SweepState | undefined> {
  const object = await services.bucket.get(keyOf(services));
  try {
    return sweepState.parse(JSON.parse(new TextDecoder().decode(object?.body)));
  } catch {
    return undefined;
  }
}

/** On a full store the old state goes instead, so that the next sweep begins with the stages that make room. */
export async function writeSweepState(services: Shelf, state: SweepState): Promise<void> {
  const { bucket } = services;
  const etag = await bucket
    .put(keyOf(services), JSON.stringify(state), { type: "application/json" })
    .catch(unlessFull);
  if (etag === undefined) await bucket.delete(keyOf(services));
}
