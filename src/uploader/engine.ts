import { messageOf } from "@/api/errors";
import { limits, MiB, SIMPLE_UPLOAD_BYTES } from "@/api/limits";
import { ignoreGone } from "./failures";
import { GalleryCalls } from "./gallery-calls";
import type { Hashing } from "./hashing";
import { type FileToUpload, Job, type Tools } from "./job";
import { Network, type Way } from "./network/network";
import { WarmUp } from "./network/warm-up";
import type { Ports } from "./ports";
import { ResumeBook } from "./resume-book";
import { runJob, undoJob } from "./run-job";
import { NEVER } from "./signals";
import { isActive, isRunning, type Outcome, type UploadSnapshot } from "./state";
import { uploadStream } from "./stream-upload";

export interface EngineOptions extends Ports, Pick<Tools, "onCompleting"> {
  hashing: Hashing;
  /** Gets the uploads that have changed, a few times a second at most. */
  onChange(uploads: UploadSnapshot[]): void;
  partSize?: number;
  /** A fixed number of lanes, in place of one that follows the network. */
  concurrency?: number;
  simpleBytes?: number;
  minPartBytes?: number;
}

const REPORT_MS = 200;
/** For judging how many requests a large file has left. */
const TYPICAL_PART_BYTES = 8 * MiB;
/** Hashing and signing more at once would hold up the first of them. */
const LARGEST_BURST = 12;

/** The queue of uploads. It starts enough of them to keep the lanes busy, and takes the user's commands. */
export class Engine {
  private readonly tools: Tools;
  private readonly warmUp: WarmUp;
  private readonly jobs = new Map<string, Job>();
  // Apart, so that a clip need not wait behind a film.
  private readonly queues = { small: new Set<Job>(), large: new Set<Job>() };
  private readonly runs = new Map<Job, { controller: AbortController; ended: Promise<boolean> }>();
  private readonly changed = new Set<Job>();
  private stopTicking?: () => void;

  constructor(private readonly options: EngineOptions) {
    const { api, transport, clock, hashing, partSize, simpleBytes = SIMPLE_UPLOAD_BYTES } = options;
    const calls: GalleryCalls = new GalleryCalls(api, clock, () => network.lanes);
    const network: Network = new Network(options, calls, options.concurrency);
    this.warmUp = new WarmUp(transport, clock, calls, network);
    this.tools = {
      clock,
      calls,
      network,
      hashing,
      resume: new ResumeBook(options.resume),
      partSize,
      simpleBytes,
      minPartBytes: options.minPartBytes ?? limits.minPartBytes,
      onCompleting: options.onCompleting,
    };
  }

  /** Files are likely to be added soon, so connections to the bucket are opened and kept for a minute. */
  expectFiles(): void {
    this.warmUp.start();
  }

  /** For a caller that has timed the way to the bucket by its own means. */
  noteRoundTrip(ms: number): void {
    this.tools.network.known.noteRoundTrip(ms);
  }

  add(files: FileToUpload[]): void {
    this.warmUp.stop();
    for (const file of files) {
      const job = new Job(file, this.tools, this.noteChange);
      this.jobs.set(file.key, job);
      this.queueOf(job).add(job);
      this.noteChange(job);
    }
    this.admit();
    this.report();
  }

  pause(keys: string[]): void {
    for (const job of this.find(keys)) this.stop(job, "pause");
    this.report();
  }

  /** Goes on with a paused upload, tries a failed one again, or sends a duplicate anyway. */
  resume(keys: string[]): void {
    this.warmUp.stop();
    for (const job of this.find(keys)) {
      if (job.state.status === "duplicate") job.allowDuplicate = true;
      job.apply({ type: "resume" });
      if (job.state.status === "queued") this.queueOf(job).add(job);
      if (job.sharing.upload) this.hurry([job.file.key]);
    }
    this.admit();
    this.report();
  }

  /** Links will lead to this upload's video before it is stored. So it starts now, and its video keeps its id. */
  share(key: string): void {
    const [job] = this.find([key]);
    if (!job || !(isActive(job.state) || job.state.status === "paused")) return;
    const record = job.sharing.begin();
    if (record && job.fingerprint) void this.tools.resume.save(job.fingerprint, record);
    job.apply({ type: "resume" });
    this.hurry([key]);
    this.noteChange(job);
    this.report();
  }

  /** Starts these uploads out of turn, if they are waiting for it. */
  hurry(keys: string[]): void {
    for (const job of this.find(keys).filter(({ state }) => state.status === "queued")) {
      // A run that was paused may still be winding down.
      if (this.runs.has(job)) this.queueOf(job).add(job);
      else {
        this.queueOf(job).delete(job);
        this.start(job);
      }
    }
  }

  /** Leaves room on the network for a light copy. Without `way`, uploads take all of it again. */
  giveWay(way?: Way): void {
    this.tools.network.giveWay(way);
  }

  /** Resolves once nothing of these uploads is left in the bucket. */
  async cancel(keys: string[]): Promise<void> {
    const undoings = this.find(keys).map(async (job) => {
      const wasDone = job.state.status === "done";
      const run = this.runs.get(job);
      this.stop(job, "cancel");
      this.jobs.delete(job.file.key);
      await undoJob(job, (await run?.ended) ?? wasDone);
    });
    this.report();
    await Promise.all(undoings);
  }

  /** Lets go of uploads that have ended. */
  forget(keys: string[]): void {
    for (const job of this.find(keys)) {
      if (isActive(job.state)) continue;
      job.stream?.close();
      this.jobs.delete(job.file.key);
    }
  }

  /** Gives up what an earlier page or process left unfinished. A video that did finish stays. */
  discard(fingerprint: string): Promise<void> {
    const { resume, calls } = this.tools;
    return resume.lock(fingerprint, NEVER, async () => {
      for (const { id, fileName, uploadId, simple, shared } of await resume.find(fingerprint)) {
        if (!simple) await calls.multipart("abort", { fileName, uploadId }).catch(ignoreGone);
        if (shared) await calls.giveUpArrival(id);
        await resume.remove(fingerprint, uploadId);
      }
    });
  }

  private find(keys: string[]): Job[] {
    return keys.flatMap((key) => this.jobs.get(key) ?? []);
  }

  private queueOf(job: Job): Set<Job> {
    return (job.source?.size ?? Infinity) <= this.tools.simpleBytes ? this.queues.small : this.queues.large;
  }

  private stop(job: Job, type: "pause" | "cancel"): void {
    job.apply({ type });
    this.queueOf(job).delete(job);
    this.runs.get(job)?.controller.abort(new Error(`The upload got a ${type}.`));
  }

  /** Starts uploads in bursts, so that their URLs share signing calls, and well before the lanes need them. */
  private admit(): void {
    const { limit } = this.tools.network;
    const burst = Math.min(2 * limit, LARGEST_BURST);
    for (const queue of Object.values(this.queues)) {
      const running = [...this.runs.keys()].filter((job) => this.queueOf(job) === queue);
      let requests = running.reduce((sum, job) => sum + this.requestsLeft(job), 0);
      if (requests > limit + burst) continue;
      for (const job of queue) {
        if (requests >= limit + 2 * burst) break;
        // A run that was paused may still be winding down.
        if (this.runs.has(job)) continue;
        queue.delete(job);
        this.start(job);
        requests += this.requestsLeft(job);
      }
    }
  }

  private requestsLeft(job: Job): number {
    if (job.state.status === "waiting" && job.state.reason === "elsewhere") return 0;
    if (this.queueOf(job) === this.queues.small) return job.state.status === "finishing" ? 0 : 1;
    return Math.max(1, Math.ceil(((job.source?.size ?? 0) - job.progress.sent) / TYPICAL_PART_BYTES));
  }

  private start(job: Job): void {
    const controller = new AbortController();
    const { small, large } = this.queues;
    job.hasSpareLanes = this.runs.size + small.size + large.size < this.tools.network.limit / 2;
    job.apply({ type: "start" });
    const ended = this.run(job, controller.signal).then((outcome) => {
      this.runs.delete(job);
      // A stored video overtakes a late pause. A duplicate must not, or Resume would mean "Upload anyway".
      const isDone = outcome.status === "done";
      if (isDone) for (const type of ["resume", "start"] as const) job.apply({ type });
      job.apply({ type: "end", state: outcome });
      if (job.state.status !== "queued") this.queueOf(job).delete(job);
      else if (job.sharing.upload) this.hurry([job.file.key]);
      this.admit();
      if (this.runs.size === 0) this.report();
      return isDone;
    });
    this.runs.set(job, { controller, ended });
  }

  private async run(job: Job, signal: AbortSignal): Promise<Outcome> {
    const { content } = job.file;
    job.stats.beginRun();
    const running = "size" in content ? runJob(job, content, signal) : uploadStream(job, content, signal);
    try {
      const { videoId, duplicate } = await running.finally(() => job.stats.tally());
      if (duplicate) return { status: "duplicate", videoId };
      return { status: "done", videoId, stats: job.stats.tally(), verified: job.upload?.verified !== false };
    } catch (error) {
      return { status: "failed", message: messageOf(error) };
    }
  }

  private readonly noteChange = (job: Job): void => {
    this.changed.add(job);
    this.stopTicking ??= this.tools.clock.after(REPORT_MS, () => {
      this.admit();
      this.report();
    });
  };

  private report(): void {
    this.stopTicking?.();
    this.stopTicking = undefined;
    const snapshots = [...this.changed].map((job) => job.snapshot());
    this.changed.clear();
    for (const job of this.runs.keys()) if (isRunning(job.state)) this.noteChange(job);
    if (snapshots.length > 0) this.options.onChange(snapshots);
  }
}
