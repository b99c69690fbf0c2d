import { messageOf } from "@/api/errors";
import { PROBE_BYTES, PROBE_MD5 } from "@/api/limits";
import type { SignedPut } from "@/api/schemas/fields";
import type { Check } from "@/api/schemas/operations";
import { isStoreFull, refusalIn } from "@/api/store-errors";
import { api } from "../api";

const TIMEOUT_MS = 15_000;
const heading = { id: "browser", title: "Upload from this browser" };

/** The server's checks can't see what lies between this browser and the bucket. */
export async function checkFromBrowser(): Promise<Check> {
  let signed: SignedPut;
  try {
    signed = await api("POST /api/link-probe", { body: { md5: PROBE_MD5 } });
  } catch (error) {
    return {
      ...heading,
      status: "fail",
      detail: `No test upload was signed. ${messageOf(error)}`,
      fixes: [],
    };
  }
  // Uploads can go round any other host, but videos also play from this one.
  const [url = ""] = [...signed.spareUrls, ...signed.urls];
  const { host } = new URL(url);
  const problem = await problemWith(url, signed.headers);
  if (!problem) return { ...heading, status: "pass", detail: `A test upload reached ${host}.`, fixes: [] };
  const advice =
    host === location.host
      ? "Check that the proxy passes every path to the gallery, with the Host header unchanged, and takes large bodies."
      : "Mend any other failure first. Then check that this device can reach that address, which S3_PUBLIC_ENDPOINT sets.";
  return { ...heading, status: "fail", detail: `${host} ${problem}.`, fixes: [{ advice }] };
}

async function problemWith(url: string, headers: SignedPut["headers"]): Promise<string | undefined> {
  const answer = await fetch(url, {
    method: "PUT",
    headers,
    body: new Uint8Array(PROBE_BYTES),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch(() => undefined);
  if (!answer) return "did not answer, or CORS refused";
  if (!answer.ok)
    return isStoreFull(refusalIn(answer.status, await answer.text()))
      ? "is full"
      : `answered ${answer.status}`;
  return answer.headers.has("etag")
    ? undefined
    : "gave no ETag: it is not the store, or CORS hides that header";
}
