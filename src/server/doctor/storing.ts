import { hasCode } from "@/api/errors";
import { PROBE_BYTES } from "@/api/limits";
import { quoteStore } from "@/api/store-errors";
import { refusesWrongMd5 } from "../storage/md5-trial";
import { storeAnswerOf } from "../storage/storage-error";
import { type Examination, fail, type Finding, pass, skip, warn } from "./examination";

const NOT_STORED = skip("Not tried, because nothing could be stored.");

/** No call of S3's tells how much room is left, so this shows only whether there is any. */
export async function checkSpace({ bucket, probeKey }: Examination): Promise<Finding> {
  const key = `${probeKey}-space`;
  try {
    await bucket.put(key, new Uint8Array(PROBE_BYTES));
  } catch (error) {
    if (!hasCode(error, "storage_full")) return NOT_STORED;
    return fail(
      quoteStore("The store is full.", storeAnswerOf(error)),
      { advice: "Raise the bucket's quota or the account's cap, or give the store more disk." },
      {
        advice:
          "Or delete some videos for ever, which works even now. A store may take a while to count that.",
      },
    );
  }
  await bucket.delete(key).catch(() => undefined);
  return pass("The store has room for a small file. It does not say for how much more.");
}

export async function checkChecksums({ bucket, probeKey }: Examination): Promise<Finding> {
  const refuses = await refusesWrongMd5(bucket, `${probeKey}-md5`).catch(() => undefined);
  if (refuses === undefined) return NOT_STORED;
  if (refuses) return pass("The store refuses bytes that don't fit their MD5, so uploads are verified.");
  return warn(
    "The store took a file with a wrong Content-MD5, so uploads to it are not marked as verified.",
    {
      advice:
        "No setting changes that. HTTPS guards the bytes on their way, so reach the store by an https:// address.",
    },
  );
}
