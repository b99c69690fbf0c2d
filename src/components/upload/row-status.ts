import { formatBytes, formatTimeLeft } from "@/api/units";
import { waitReasons } from "@/uploader/failures";
import type { Row } from "./rows";

export function describeProgress(sent: number, size: number, speed?: number): string {
  const amount = `${formatBytes(sent)} of ${formatBytes(size)}`;
  return speed ? `${amount} · ${formatBytes(speed)}/s · ${formatTimeLeft((size - sent) / speed)}` : amount;
}

export function describeKeptCaptions(count = 0): string | undefined {
  if (count === 0) return undefined;
  return count === 1 ? "Its caption file is kept." : `Its ${count} caption files are kept.`;
}

/** The line under a row's name. */
export function describeRow({ state, sent, size = 0, speed }: Row): string {
  switch (state.status) {
    case "queued":
      return size ? `Queued · ${formatBytes(size)}` : "Queued";
    case "checking": {
      const what =
        state.against === "gallery" ? "Comparing with a video in the gallery" : "Checking what has arrived";
      return `${what} · ${Math.floor(100 * state.fraction)}%`;
    }
    case "sending":
      return describeProgress(sent, size, speed);
    case "finishing":
      return "Finishing";
    case "waiting":
      return waitReasons[state.reason];
    case "paused":
      return size ? `Paused · ${describeProgress(sent, size)}` : "Paused";
    case "unfinished":
      return `Unfinished · ${describeProgress(sent, size)}${state.handle ? "" : " · pick the file again to go on"}`;
    case "done":
      return `${state.verified ? "Uploaded and verified" : "Uploaded"} · ${formatBytes(size)}`;
    case "duplicate":
      return "Already in the gallery";
    case "cancelled":
      return "Cancelled";
    case "failed":
    case "refused":
      return state.message;
  }
}
