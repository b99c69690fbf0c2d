import { UploadError } from "@/uploader/failures";
import { rootCauseOf } from "./system-errors";

/** The error to show, if a request to `url` failed on its certificate. Waiting won't make that trusted. */
export function distrustOf(failure: unknown, url: string): UploadError | undefined {
  const cause = rootCauseOf(failure);
  if (!(cause instanceof Error && "code" in cause && /CERT|UNABLE_TO_VERIFY/.test(String(cause.code))))
    return;
  return new UploadError(
    `The certificate of ${new URL(url).host} is not trusted (${cause.message}). ` +
      "If it is your own, name its authority in NODE_EXTRA_CA_CERTS.",
    { cause },
  );
}
