import type { Arrival } from "@/api/schemas/uploads";
import type { Context } from "../access/context";
import { type Entry, readEntry } from "../records/entries";
import { wakeTranscoder } from "../records/wake-transcoder";
import { findTicket } from "./tickets";

/** An upload is done only if this says "stored": a video that is listed holds all of its bytes. */
export function arrivalOf({ original, trashed, removed }: Entry, size: number | undefined): Arrival {
  if (trashed ?? removed) return "withdrawn";
  return original && original.size === (size ?? original.size) ? "stored" : "missing";
}

/** A 200 for a PUT shows only that something answered, so clients ask here what the bucket holds. */
export async function confirmUploads(context: Context, uploadIds: string[]) {
  return { arrivals: await Promise.all(uploadIds.map((uploadId) => confirmUpload(context, uploadId))) };
}

async function confirmUpload(context: Context, uploadId: string): Promise<Arrival> {
  const ticket = await findTicket(context, { uploadId });
  if (!ticket) return "withdrawn";
  const entry = await readEntry(context, ticket.id);
  const arrival = arrivalOf(entry, ticket.size);
  if (arrival === "stored") wakeTranscoder(context, entry);
  return arrival;
}
