import { passingTrouble } from "@/api/store-errors";
import type { Bucket } from "./bucket";
import { storeAnswerOf } from "./storage-error";

/** Sends some bytes with a wrong Content-MD5, and gives whether the store refused them for that. */
export async function refusesWrongMd5(bucket: Bucket, key: string): Promise<boolean> {
  try {
    await bucket.put(key, "Sent with a wrong MD5, and safe to delete.", { md5: Buffer.alloc(16) });
  } catch (error) {
    if (passingTrouble(storeAnswerOf(error)) === "damaged") return true;
    throw error;
  }
  await bucket.delete(key).catch(() => undefined);
  return false;
}

/** As `refusesWrongMd5`, tried once for each instance. A trial that fails gives false, and is made again next time. */
export function checksMd5(bucket: Bucket, key: string): Promise<boolean> {
  return (bucket.traits.md5Trial ??= refusesWrongMd5(bucket, key).catch(() => {
    bucket.traits.md5Trial = undefined;
    return false;
  }));
}
