import { ApiError } from "@/api/errors";
import { commonFailure, passingTrouble, quoteStore, refusalIn } from "@/api/store-errors";
import type { Config } from "@/server/settings/config";
import { createServices, type Services } from "@/server/services";
import type { UrlSigner } from "@/server/storage/url-signer";
import type { Workshop } from "../job";
import { patiently } from "./patiently";

/** For a block or a part. It lets through a network of 20 kB/s. */
const TRY_MS = 10 * 60_000;

/** Public endpoints, the CDN and the URLs' life are set for browsers. The transcoder may be elsewhere. */
export function directSigner({ config, log }: Services): UrlSigner {
  const forBrowsers = /^(S3_PUBLIC_ENDPOINT|S3_ACCELERATE|S3_URL_TTL|CLOUDFRONT_\w+)$/;
  const own = Object.fromEntries(Object.entries(config).filter(([name]) => !forBrowsers.test(name)));
  return createServices(own as Config, log).signer;
}

/** `send` signs anew for each try, so no job can outlast its URL. */
export function signedRequest(
  workshop: Workshop,
  send: (signal: AbortSignal) => Promise<Response>,
): Promise<{ body: Buffer; headers: Headers }> {
  const { signal } = workshop;
  return patiently(workshop, async () => {
    signal.throwIfAborted();
    const attempt = new AbortController();
    const abort = () => attempt.abort();
    const timer = setTimeout(abort, TRY_MS);
    signal.addEventListener("abort", abort);
    try {
      const response = await send(attempt.signal);
      const body = Buffer.from(await response.arrayBuffer());
      if (response.ok) return { body, headers: response.headers };
      throw failureOf(response.status, String(body));
    } catch (cause) {
      signal.throwIfAborted();
      throw cause instanceof ApiError ? cause : new ApiError("storage_unavailable", undefined, { cause });
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", abort);
    }
  });
}

function failureOf(status: number, body: string): ApiError {
  const refusal = refusalIn(status, body);
  const { code = `HTTP ${status}` } = refusal;
  const common = commonFailure(refusal);
  if (common) return common;
  if (passingTrouble(refusal)) return new ApiError("storage_unavailable", undefined, { cause: code });
  const message = `The bucket refused the transcoder's request (${code}).`;
  return new ApiError("storage_refused", quoteStore(message, refusal));
}
