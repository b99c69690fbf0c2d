import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { KiB } from "@/api/limits";

const SMALLEST_WORTH_IT = KiB;

/**
 * Gzips an answer for a client that takes that, and sets the headers for it. A playlist repeats a signed URL for
 * each segment, so it shrinks to a few hundredths, but neither Next.js nor Vercel compresses its type.
 */
export async function compressText(text: string, request: Headers, response: Headers) {
  response.append("Vary", "Accept-Encoding");
  const takesGzip = /(^|,)\s*gzip\s*(,|$|;\s*q=(1|0\.0*[1-9]))/i.test(request.get("accept-encoding") ?? "");
  if (!takesGzip || text.length < SMALLEST_WORTH_IT) return text;
  response.set("Content-Encoding", "gzip");
  return promisify(gzip)(text);
}
