import { getSystemErrorMap } from "node:util";
import { messageOf } from "@/api/errors";

export function hasSystemCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && "code" in error && codes.includes(String(error.code));
}

/** "no such file or directory", without the code, the call and the path that Node puts round it. */
export function reasonOf(error: unknown): string {
  const errno = error instanceof Error && "errno" in error ? Number(error.errno) : 0;
  return getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}

/** `fetch` buries its reason under "fetch failed", and under one error for each address that it tried. */
export function rootCauseOf(error: unknown): unknown {
  if (error instanceof AggregateError) return rootCauseOf(error.errors[0]);
  return error instanceof Error && error.cause ? rootCauseOf(error.cause) : error;
}

/** For `catch`, where a missing file is no failure. */
export function unlessMissing(error: unknown): undefined {
  if (!hasSystemCode(error, "ENOENT")) throw error;
}

/** Whether `lockFolder` failed because another process holds the folder. */
export function isLockedOut(error: unknown): boolean {
  return error instanceof Error && hasSystemCode(error.cause, "EADDRINUSE", "EAGAIN");
}
