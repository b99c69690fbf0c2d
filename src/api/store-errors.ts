// What stores' refusals mean. The server, the upload engine and the transcoder all judge them here.
import { ApiError, errorTable } from "./errors";

/** What a store said as it refused a request. There is no status if it did not answer. */
export interface Refusal {
  status?: number;
  code?: string;
  message?: string;
}

const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

function decodeEntity(entity: string, name: string): string {
  const number = Number(name.replace(/^#/, "0"));
  return number <= 0x10ffff ? String.fromCodePoint(number) : (ENTITIES[name] ?? entity);
}

/** Reads the XML of an S3 error. */
export function refusalIn(status: number, body: string): Refusal {
  return {
    status,
    code: /<Code>([\w.]+)<\/Code>/.exec(body)?.[1],
    message: /<Message>([^<]*)<\/Message>/
      .exec(body)?.[1]
      ?.replace(/&(#x[\da-f]+|#\d+|[a-z]+);/gi, decodeEntity),
  };
}

/** Garage and Backblaze answer as they do to a missing right, and only the message tells the two apart. */
export function isStoreFull({ status, code = "", message = "" }: Refusal): boolean {
  return (
    status === 507 ||
    /QuotaExceeded|StorageFull/.test(code) ||
    /(size|object) quota is reached|storage cap exceeded/i.test(message)
  );
}

/** The object is in Glacier or the like, and can be read only after it has been restored. */
export const isArchived = ({ code }: Refusal) => code === "InvalidObjectState";

/** Why a store refused a signed request, if trying again can help. */
export function passingTrouble({
  status = 0,
  code = "",
}: Refusal): "damaged" | "stalled" | "busy" | undefined {
  // InvalidDigest is Garage's word for it.
  if (code === "BadDigest" || code === "InvalidDigest") return "damaged";
  // ClientDisconnect is R2's.
  if (["RequestTimeout", "IncompleteBody", "ClientDisconnect"].includes(code) || status === 408)
    return "stalled";
  // S3 can answer 200 with an error inside.
  const isBusy = status < 300 || status === 409 || status === 429 || (status >= 500 && status !== 501);
  return isBusy ? "busy" : undefined;
}

/** Whether a new signature may help. Backblaze answers an expired URL with 401, and the others with 403. */
export const mayHaveExpired = ({ status, code }: Refusal) =>
  status === 401 || status === 403 || code === "ExpiredToken";

const QUOTE_BEGINS = " The store says: ";
const LONGEST_QUOTE = 400;

/** Adds the store's own message to one of ours, as one line of text. */
export function quoteStore(ours: string, { code, message = "" }: Refusal): string {
  const words = message.replace(/[\s\p{Cc}\p{Cf}]+/gu, " ").trim();
  // The SDK puts "UnknownError" in place of a message that is missing.
  if (words === "" || words === code || words === "UnknownError") return ours;
  const cut = words.length > LONGEST_QUOTE ? `${words.slice(0, LONGEST_QUOTE).toWellFormed()}…` : words;
  return `${ours}${QUOTE_BEGINS}“${cut}”`;
}

/** For people who only watch. A store's message may name an account, a user or a key. */
export const withoutStoreQuote = (message: string) => message.split(QUOTE_BEGINS, 1).join("");

/** The failure that a refusal amounts to whoever meets it, if there is one. */
export function commonFailure(refusal: Refusal, options?: ErrorOptions): ApiError | undefined {
  if (isArchived(refusal)) return new ApiError("archived", undefined, options);
  if (!isStoreFull(refusal)) return undefined;
  return new ApiError("storage_full", quoteStore(errorTable.storage_full[1], refusal), options);
}
