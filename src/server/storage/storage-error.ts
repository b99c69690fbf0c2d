import { ApiError, hasCode } from "@/api/errors";
import { commonFailure, passingTrouble, quoteStore, type Refusal } from "@/api/store-errors";

interface SdkError {
  name?: string;
  message?: string;
  $metadata?: { httpStatusCode?: number };
  $response?: { headers?: Record<string, string> };
  Region?: string;
}

const sdkErrorIn = (error: unknown) => ((error instanceof ApiError ? error.cause : error) ?? {}) as SdkError;

export function storeAnswerOf(error: unknown): Refusal {
  const { name, message, $metadata } = sdkErrorIn(error);
  const status = $metadata?.httpStatusCode;
  return { status, code: name, message: status ? message : undefined };
}

/** The bucket's true region, where a refusal names it. */
export function regionNamedIn(error: unknown): string | undefined {
  const { $response, Region } = sdkErrorIn(error);
  return $response?.headers?.["x-amz-bucket-region"] ?? Region;
}

/** Whether the store does not have the call at all, as opposed to refusing it. */
export function isUnsupported(error: unknown): boolean {
  const { status, code = "" } = storeAnswerOf(error);
  return status === 501 || status === 405 || /NotImplemented|Unsupported|NotSupported/.test(code);
}

/** Whether the keys lack a right. A 403 has other causes too: a full store, an archived object, a closed account. */
export function isDenied(error: unknown): boolean {
  const refusal = storeAnswerOf(error);
  const isPlain = /^(AccessDenied|Forbidden|Unauthorized|Unknown)$/.test(refusal.code ?? "");
  const isOverCap = /cap exceeded/i.test(refusal.message ?? "");
  return [401, 403].includes(refusal.status ?? 0) && isPlain && !isOverCap && !commonFailure(refusal);
}

/** For `catch`, after a write that its caller can do without on a full store. */
export function unlessFull(error: unknown): undefined {
  if (!hasCode(error, "storage_full")) throw error;
}

const PART_ERRORS = new Set(["InvalidPart", "InvalidPartOrder", "EntityTooSmall"]);

/** Says what a failed storage call means to the API's caller. */
export function toApiError(operation: string, cause: unknown): ApiError {
  const refusal = storeAnswerOf(cause);
  const { status, code = "" } = refusal;
  const common = commonFailure(refusal, { cause });
  if (common) return common;
  // Ceph says NoSuchKey of an upload that it no longer has.
  if (code === "NoSuchUpload" || (code === "NoSuchKey" && /Part|Multipart/.test(operation))) {
    return new ApiError("upload_gone", undefined, { cause });
  }
  if (PART_ERRORS.has(code)) {
    const message = `The bucket refused the parts (${code}). Every part but the last must be at least 5 MiB.`;
    return new ApiError("parts_mismatch", message, { cause });
  }
  // A 200 here is a Complete that failed after it began to answer.
  const passing =
    (!status && code !== "RoleRefused") ||
    status === 200 ||
    status === 429 ||
    (status !== undefined && status >= 500 && status !== 501);
  const wasCut = status !== undefined && passingTrouble(refusal) === "stalled";
  if (passing || wasCut) return new ApiError("storage_unavailable", undefined, { cause });
  const message = `The bucket refused ${operation} (${code}). The settings page, or bucketreel doctor, says what to fix.`;
  return new ApiError("storage_refused", quoteStore(message, refusal), { cause });
}
