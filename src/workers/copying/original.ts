import type { ApiClient } from "@/api/client";
import { ApiError, NetworkError } from "@/api/errors";
import type { VideoFile } from "@/api/schemas/files";
import { commonFailure, refusalIn } from "@/api/store-errors";
import type { Patience } from "./patience";

/** A range's request may go quiet without failing. It lets through a network of 20 kB/s. */
const READ_MS_PER_BYTE = 0.05;
const SHORTEST_READ_MS = 30_000;

/** The file that a copy is made from: on this device while it is there, and else in the bucket. */
export class Original {
  private url?: Promise<string>;

  private constructor(
    public file: File | undefined,
    readonly size: number,
    private readonly fetchVideo: () => Promise<VideoFile>,
    private readonly patience: Patience,
  ) {}

  static async open(api: ApiClient, id: string, file: File | undefined, patience: Patience) {
    const fetchVideo = () =>
      patience.call((signal) => api("GET /api/files/{id}", { params: { id }, signal }));
    return new Original(file, file?.size ?? (await fetchVideo()).size, fetchVideo, patience);
  }

  address(): Promise<string> {
    return (this.url ??= this.fetchVideo().then(({ url }) => url));
  }

  /** It waits for as long as the network is away, so that no runner takes that for the file's end. */
  readonly read = async (start: number, end: number): Promise<Uint8Array> => {
    if (this.file) {
      try {
        return new Uint8Array(await this.file.slice(start, end).arrayBuffer());
      } catch {
        // It was moved or changed, or its card was taken out.
        this.file = undefined;
      }
    }
    let refusals = 0;
    return this.patience.call(
      async (signal) => {
        // S3 gives a <video> no CORS headers, and its cached answer would fail this request.
        const init = { headers: { Range: `bytes=${start}-${end - 1}` }, cache: "no-store", signal } as const;
        const answer = await fetch(await this.address(), init).catch(() => undefined);
        const bytes = answer?.status === 206 && (await answer.arrayBuffer().catch(() => undefined));
        if (bytes && bytes.byteLength === end - start) return new Uint8Array(bytes);
        const failure =
          answer?.status === 403 && commonFailure(refusalIn(403, await answer.text().catch(() => "")));
        if (failure) throw failure;
        void answer?.body?.cancel().catch(() => undefined);
        // An expired URL may look like a lost network.
        this.url = undefined;
        if (answer && answer.status < 500 && answer.status !== 429 && bytes !== undefined && ++refusals > 3)
          throw new ApiError(
            "storage_refused",
            `The bucket does not give the original (HTTP ${answer.status}).`,
          );
        throw new NetworkError("The bucket can't be reached.");
      },
      SHORTEST_READ_MS + READ_MS_PER_BYTE * (end - start),
    );
  };
}
