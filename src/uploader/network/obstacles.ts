import { hasCode } from "@/api/errors";
import { PROBE_BYTES } from "@/api/limits";
import { BodyTooLarge, judgeAnswer, refusedByProxy } from "../failures";
import type { Clock, Transport } from "../ports";
import { sleep } from "../signals";
import { answersAtAll } from "./cors-check";
import { hostOf } from "./hosts";
import type { Probe } from "./probe";

/** An attempt that ended with no answer that could be read. */
export interface BrokenPut {
  url: string;
  size: number;
  sent: number;
  ms: number;
  /** The file could go in smaller bodies and lose nothing by it, so a hint of a size limit is enough. */
  hasSmallerWay: boolean;
  /** Makes a call for which the gallery needs its store, and so waits while that is down. */
  askGallery(): Promise<unknown>;
}

type Finding = "small ones pass" | "all are refused";

/** What was made of one body's last attempt, which broke too. */
export interface Suspicion {
  ms: number;
  sent: number;
  finding?: Finding;
}

/** A finding that broken attempts keep bearing out, of whichever bodies. */
interface Case {
  finding: Finding;
  /** Of the smallest of those bodies. */
  size: number;
  heldMs: number;
  lastAt: number;
}

const PROBE_DEADLINE_MS = 10_000;
const SURE_AFTER_MS = 21_000;
/** So that even slow attempts are several before we are sure, and a laptop's sleep counts for little. */
const MOST_MS_EACH = 7000;
const PROMPT_MS = 300;
const SLOW_ATTEMPT_MS = 3000;
const PROBE_PAUSE_MS = 2000;
const MOST_PROBES = 15;
/** On a bad network some cuts are alike by chance, so one that is not outweighs several. */
const AGAINST = -3;
const FORGOTTEN_AFTER_MS = 120_000;

/**
 * Tells a proxy's refusal from a lost network. A proxy's own error page has no CORS headers, so a browser reports
 * both as a network error, as Node does when the proxy hangs up early. A probe shows which it is.
 */
export class Obstacles {
  private open?: Case;

  constructor(
    private readonly transport: Transport,
    private readonly clock: Clock,
    private readonly probe: Probe,
    private readonly onAnswered: () => void,
  ) {}

  stored(size: number): void {
    if (this.open?.finding === "all are refused" || size >= (this.open?.size ?? 0)) this.dismiss();
  }

  /** Something else explains the broken attempts so far. */
  dismiss(): void {
    this.open = undefined;
  }

  /** Judges a broken attempt, and throws once the cause looks lasting. */
  async weigh(before: Suspicion | undefined, put: BrokenPut, signal: AbortSignal): Promise<Suspicion> {
    const { url, size, sent, ms } = put;
    const isSlow = ms >= SLOW_ATTEMPT_MS;
    if (!before && !isSlow) return { ms, sent };
    let finding = await this.examine(url, signal);
    // Probes alone can bear this out, in far less time than more attempts with a slow body.
    for (let probes = 0; finding === "all are refused" && isSlow && probes < MOST_PROBES; probes++) {
      if (this.bearOut(finding, size, 0, 1) >= SURE_AFTER_MS) throw refusedByProxy();
      await sleep(this.clock, PROBE_PAUSE_MS, signal);
      await put.askGallery();
      finding = await this.examine(url, signal);
    }
    if (!finding) this.dismiss();
    if (!finding || finding !== before?.finding) return { ms, sent, finding };
    if (finding === "small ones pass" && put.hasSmallerWay) throw new BodyTooLarge(size);

    // A bad network cuts a body anywhere. A proxy refuses it at once, at its end, or always at the same point.
    const isLike = (now: number, then: number) => Math.abs(now - then) <= now / 25;
    const isLikeRefusal =
      ms < PROMPT_MS || sent >= size || isLike(sent, before.sent) || isLike(ms, before.ms);
    if (this.bearOut(finding, size, ms, isLikeRefusal ? 1 : AGAINST) >= SURE_AFTER_MS)
      throw finding === "small ones pass" ? new BodyTooLarge(size) : refusedByProxy();
    return { ms, sent, finding };
  }

  /** Counts the time since the last attempt for the finding, or against it. Gives for how long it has now held. */
  private bearOut(finding: Finding, size: number, attemptMs: number, weight: number): number {
    const now = this.clock.now();
    const { open } = this;
    const gapMs = Math.abs(now - (open?.lastAt ?? -Infinity));
    const goesOn = open?.finding === finding && gapMs - attemptMs < FORGOTTEN_AFTER_MS;
    const heldMs = goesOn ? Math.max(0, open.heldMs + weight * Math.min(gapMs, MOST_MS_EACH)) : 0;
    this.open = { finding, size: goesOn ? Math.min(size, open.size) : size, heldMs, lastAt: now };
    return heldMs;
  }

  /** Finds nothing while the network, the store or the gallery is down. */
  private async examine(url: string, signal: AbortSignal): Promise<Finding | undefined> {
    try {
      const answer = await this.probe.tryHost(hostOf(url), PROBE_DEADLINE_MS, signal);
      if (!answer)
        return (await answersAtAll(this.transport, this.clock, url, signal)) ? "all are refused" : undefined;
      this.onAnswered();
      const verdict = judgeAnswer(answer, PROBE_BYTES);
      const { kind } = verdict;
      // A full store may hang up on a large body before its answer can be read.
      if (kind === "lasting" && hasCode(verdict.error, "storage_full")) throw verdict.error;
      return kind === "stored" ? "small ones pass" : kind === "passing" ? undefined : "all are refused";
    } catch (error) {
      signal.throwIfAborted();
      if (hasCode(error, "storage_full")) throw error;
      return undefined;
    }
  }
}
