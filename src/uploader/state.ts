import type { Transfer } from "@/api/schemas/previews";
import type { WaitReason } from "./failures";

type Activity =
  | { status: "checking"; against: "stored-parts" | "gallery"; fraction: number }
  | { status: "sending" }
  | { status: "finishing" }
  | { status: "waiting"; reason: WaitReason };

export type Outcome =
  | { status: "done"; videoId: string; stats: Transfer; verified: boolean }
  | { status: "duplicate"; videoId: string }
  | { status: "failed"; message: string };

export type UploadState = { status: "queued" | "paused" | "cancelled" } | Activity | Outcome;

export type UploadEvent =
  | { type: "start" | "pause" | "resume" | "cancel" }
  | { type: "activity"; state: Activity }
  | { type: "end"; state: Outcome };

export function isRunning({ status }: { status: string }): boolean {
  return status === "checking" || status === "sending" || status === "finishing" || status === "waiting";
}

/** Whether the upload will go on with no further word from the user. */
export function isActive(state: { status: string }): boolean {
  return state.status === "queued" || isRunning(state);
}

/** The only place where an upload's state changes. An event that comes too late changes nothing. */
export function nextState(state: UploadState, event: UploadEvent): UploadState {
  switch (event.type) {
    case "start":
      return state.status === "queued" ? { status: "sending" } : state;
    case "activity":
    case "end":
      return isRunning(state) ? event.state : state;
    case "pause":
      return isActive(state) ? { status: "paused" } : state;
    case "resume":
      return ["paused", "failed", "duplicate"].includes(state.status) ? { status: "queued" } : state;
    case "cancel":
      return { status: "cancelled" };
  }
}

/** All that a screen needs of one upload. */
export interface UploadSnapshot {
  key: string;
  name: string;
  /** Missing for a stream. */
  size?: number;
  state: UploadState;
  sent: number;
  /** Bytes a second, once there is something to go by. */
  speed?: number;
  /** How full each stretch of a multipart upload is, from 0 to 1. */
  segments?: number[];
  fingerprint?: string;
  /** Something that the user should know and need not act on. */
  notice?: string;
  /** Set once an upload that is to be shared has a video. `uplink` is in bytes a second, once it is measured. */
  shared?: { videoId: string; uploadId: string; uplink?: number };
}
