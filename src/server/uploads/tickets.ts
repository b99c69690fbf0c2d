import { z } from "zod";
import { ApiError } from "@/api/errors";
import type { UploadRef } from "@/api/schemas/uploads";
import type { Context } from "../access/context";
import { readToken, signToken } from "../access/tokens";

const common = { id: z.string(), key: z.string(), holder: z.string(), fingerprint: z.string().optional() };

const ticketSchema = z.discriminatedUnion("kind", [
  z.object({
    ...common,
    kind: z.literal("simple"),
    size: z.number(),
    type: z.string(),
    md5: z.string().optional(),
  }),
  z.object({
    ...common,
    kind: z.literal("multipart"),
    storeUploadId: z.string(),
    size: z.number().optional(),
    partSize: z.number(),
    checksums: z.boolean(),
    /** It took another upload's place, and so may not be the only one for its key. */
    isReplacement: z.boolean().optional(),
  }),
]);

/** What clients know as `uploadId`. It holds all that signing a part needs, so that reads nothing. */
export type Ticket = z.infer<typeof ticketSchema>;
export type TicketOf<Kind extends Ticket["kind"]> = Extract<Ticket, { kind: Kind }>;

/** A ticket is bound to who asked for it, whatever role they have by the time that they use it. */
export function holderOf({ caller }: Context): string {
  if (caller.id === undefined) throw new ApiError("signed_out");
  return caller.id;
}

export function issueTicket(context: Context, ticket: Ticket): Promise<string> {
  return signToken(context.keys.ticket, ticket);
}

type TicketRef = Pick<UploadRef, "uploadId"> & Partial<UploadRef>;

/** The caller's own ticket, checked against the key and the kind where those are given. Any other gives nothing. */
export async function findTicket<Kind extends Ticket["kind"]>(
  context: Context,
  { uploadId, fileName }: TicketRef,
  kind?: Kind,
): Promise<TicketOf<Kind> | undefined> {
  const ticket = await readToken(context.keys.ticket, uploadId, ticketSchema);
  const fits = ticket && (fileName ?? ticket.key) === ticket.key && (kind ?? ticket.kind) === ticket.kind;
  return fits && ticket.holder === holderOf(context) ? (ticket as TicketOf<Kind>) : undefined;
}

export async function redeemTicket<Kind extends Ticket["kind"]>(
  context: Context,
  upload: TicketRef,
  kind?: Kind,
): Promise<TicketOf<Kind>> {
  const ticket = await findTicket(context, upload, kind);
  if (!ticket) throw new ApiError("not_your_upload");
  return ticket;
}
