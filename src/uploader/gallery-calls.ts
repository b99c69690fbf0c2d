import { type ApiClient, errorIn } from "@/api/client";
import { hasCode, NetworkError } from "@/api/errors";
import { PROBE_BYTES, PROBE_MD5 } from "@/api/limits";
import type {
  Arrival,
  Duplicates,
  MultipartAction,
  MultipartRequest,
  MultipartResponse,
  SignedProbe,
  SimpleBatch,
  SimpleRequest,
  SimpleUpload,
  UploadRef,
} from "@/api/schemas/uploads";
import { Batcher } from "./batcher";
import type { Clock, ResumeRecord } from "./ports";
import { withDeadline } from "./signals";

interface CallOptions {
  signal?: AbortSignal;
  /** For a call that gives the store real work. */
  extraMs?: number;
}

const FIRST_DEADLINE_MS = 12_000;
const LONGEST_DEADLINE_MS = 300_000;
/** Signing a file writes its record. A large batch that waited for an idle lane would leave all of them idle. */
const SIGN_WITHIN_MS = 200;
const CONFIRM_WITHIN_MS = 1000;

/**
 * The engine's calls to the gallery, one attempt each. A call that starts an upload is given no signal:
 * it must be heard out, or a Cancel could not undo it.
 */
export class GalleryCalls {
  private deadlineMs = FIRST_DEADLINE_MS;
  private readonly simpleUploads: Batcher<SimpleRequest, SimpleBatch["files"][number]>;
  private readonly confirmations: Batcher<string, Arrival>;

  constructor(
    private readonly api: ApiClient,
    private readonly clock: Clock,
    lanes: () => { hungry: boolean; active: number },
  ) {
    this.simpleUploads = new Batcher(
      clock,
      () => lanes().hungry,
      (files, signal) => this.signBatch(files, signal),
      SIGN_WITHIN_MS,
    );
    const confirmBatch = (uploadIds: string[], signal: AbortSignal) => this.confirmBatch(uploadIds, signal);
    this.confirmations = new Batcher(clock, () => lanes().active === 0, confirmBatch, CONFIRM_WITHIN_MS);
  }

  /** What the gallery sees of an upload in its own bucket. */
  async confirm({ id, uploadId }: ResumeRecord, signal: AbortSignal): Promise<Arrival> {
    try {
      return await this.confirmations.request(uploadId, signal);
    } catch (error) {
      if (!hasCode(error, "invalid_request")) throw error;
    }
    // The command may be newer than its gallery, and release 1.0 can only be asked for the video itself.
    const read = (signal: AbortSignal) => this.api("GET /api/files/{id}", { params: { id }, signal });
    try {
      await this.timed(read, { signal });
      return "stored";
    } catch (error) {
      if (!hasCode(error, "not_found")) throw error;
      return "missing";
    }
  }

  async signSimple(file: SimpleRequest, signal?: AbortSignal): Promise<SimpleUpload | Duplicates> {
    const result = await this.simpleUploads.request(file, signal).catch(async (error: unknown) => {
      // One invalid file, such as an empty one, has its whole batch refused. Only asking alone shows which.
      if (!hasCode(error, "invalid_request")) throw error;
      const [alone] = await this.signBatch([file], signal);
      if (!alone) throw error;
      return alone;
    });
    if ("error" in result) throw errorIn(result) ?? new Error(result.error.message);
    return result;
  }

  multipart<A extends MultipartAction>(action: A, fields: MultipartRequest<A>, options?: CallOptions) {
    const body = { action, ...fields } as never;
    const answer = this.timed((signal) => this.api("POST /api/multipart-upload", { body, signal }), options);
    return answer as Promise<MultipartResponse<A>>;
  }

  async cancel({ fileName, uploadId }: UploadRef): Promise<void> {
    await this.timed((signal) =>
      this.api("POST /api/cancel-upload", { body: { fileName, uploadId }, signal }),
    );
  }

  async giveUpArrival(id: string): Promise<void> {
    await this.timed((signal) => this.api("DELETE /api/files/{id}/arrival", { params: { id }, signal }));
  }

  signProbe(signal?: AbortSignal): Promise<SignedProbe> {
    const body = { md5: PROBE_MD5 };
    return this.timed((signal) => this.api("POST /api/link-probe", { body, signal }), { signal });
  }

  /** Sends as many bytes as a probe has. It has no deadline, since a thin network may need minutes for them. */
  async carryBallast(signal: AbortSignal): Promise<void> {
    await this.api("POST /api/link-probe", { body: { ballast: "0".repeat(PROBE_BYTES) }, signal });
  }

  private async confirmBatch(confirm: string[], signal: AbortSignal): Promise<Arrival[]> {
    const call = (signal: AbortSignal) => this.api("POST /api/presigned-url", { body: { confirm }, signal });
    return ((await this.timed(call, { signal })) as { arrivals: Arrival[] }).arrivals;
  }

  private async signBatch(files: SimpleRequest[], signal?: AbortSignal): Promise<SimpleBatch["files"]> {
    const call = (signal: AbortSignal) => this.api("POST /api/presigned-url", { body: { files }, signal });
    const answer = await this.timed(call, { signal });
    return (answer as SimpleBatch).files;
  }

  /** A call can hang as a part can. Each missed deadline doubles the next, in case the network is only slow. */
  private async timed<T>(
    call: (signal: AbortSignal) => Promise<T>,
    { signal, extraMs = 0 }: CallOptions = {},
  ): Promise<T> {
    const { deadlineMs } = this;
    const startedAt = this.clock.now();
    const late = new NetworkError("The gallery did not answer in time.");
    try {
      const result = await withDeadline(this.clock, deadlineMs + extraMs, late, call, signal);
      this.deadlineMs = Math.max(FIRST_DEADLINE_MS, Math.min(deadlineMs, 4 * (this.clock.now() - startedAt)));
      return result;
    } catch (error) {
      if (error === late) this.deadlineMs = Math.min(2 * deadlineMs, LONGEST_DEADLINE_MS);
      throw error;
    }
  }
}
