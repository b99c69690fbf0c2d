/** What the engine is given. The Web Worker and the command line each have their own. */
import type { ApiClient } from "@/api/client";

export interface ByteSource {
  readonly size: number;
  /** Set where a browser can send these bytes straight from the disk. */
  readonly blob?: Blob;
  slice(start: number, end: number): ByteSource;
  /** A chunk is good only until the next is asked for. Throws `fileChanged()` if the bytes are not as they were. */
  chunks(): AsyncIterable<Uint8Array>;
}

export interface Put {
  url: string;
  headers: Record<string, string>;
  body: ByteSource;
  signal: AbortSignal;
  /** Bytes handed to the network so far. Some may still lie in its buffers. */
  onProgress(sent: number): void;
}

export interface StoreAnswer {
  status: number;
  body: string;
  /** Missing where the bucket's CORS rules hide it. */
  etag?: string;
}

export interface Transport {
  readonly connectionsPerHost: number;
  /** In a browser, the page's origin, whose connections uploads share with the page's own calls. */
  readonly pageHost?: string;
  /** Set while bodies are read into memory before they are sent: how many bytes of them may be in flight. */
  readonly mostHeldBytes?: number;
  /** Rejects with a NetworkError, an UploadError or the signal's reason. */
  put(put: Put): Promise<StoreAnswer>;
  /** Sends a HEAD on a connection that a PUT can then use. Any answer will do. */
  head?(url: string, signal: AbortSignal): Promise<unknown>;
  /** In a browser, whether the URL's host answers once CORS is set aside. */
  answersWithoutCors?(url: string, signal: AbortSignal): Promise<boolean>;
}

export interface Clock {
  /** Wall-clock milliseconds, which go on while the machine sleeps. */
  now(): number;
  /** Gives the function that cancels it. */
  after(ms: number, callback: () => void): () => void;
  random(): number;
}

/** What must outlive a crash for a multipart upload to go on. It never holds the file's bytes. */
export interface ResumeRecord {
  id: string;
  /** The key. */
  fileName: string;
  uploadId: string;
  name: string;
  partSize: number;
  /** By part number. The MD5 is noted before a URL is signed with it, and never changes. */
  parts: Record<number, { md5: string; etag?: string }>;
  /** How many of the first parts had a URL with no MD5. Only its ETag can vouch for such a part. */
  unhashedParts?: number;
  /** How many lanes the part size was chosen for. Missing where starting over would bring the same size. */
  plannedLanes?: number;
  /** False where the store pays no heed to checksums. */
  verified?: boolean;
  /** A Complete may have been sent, and may still be running. */
  completing?: boolean;
  /** It goes in one PUT. There is nothing to go on from then, so such a record is saved only if it is shared. */
  simple?: boolean;
  /** Links lead to its video already, which must therefore keep its id. */
  shared?: boolean;
}

/** Keyed by fingerprint. Two different files can share one, so each key has a list. */
export interface ResumeStore {
  get(fingerprint: string): Promise<ResumeRecord[]>;
  set(fingerprint: string, records: ResumeRecord[]): Promise<void>;
  /** Runs `work` once no other tab or process holds this fingerprint. */
  lock?<T>(fingerprint: string, signal: AbortSignal, work: () => Promise<T>): Promise<T>;
}

/** What the network carried when it was last used. */
export interface RememberedNetwork {
  at: number;
  /** Bytes a second on each of `lanes` lanes. */
  laneSpeed?: number;
  lanes: number;
  roundTripMs?: number;
  /** When a connection last broke. */
  brokeAt?: number;
  /** When parts' ETags turned out not to be MD5s, although the gallery expected them to be. */
  opaqueEtagsAt?: number;
}

/** Keeps that from one page or process to the next. It is only a hint, so a failure to keep it is no error. */
export interface NetworkMemory {
  /** The engine checks what this gives. */
  recall(): unknown;
  remember(network: RememberedNetwork): void;
}

export interface Ports {
  api: ApiClient;
  transport: Transport;
  clock: Clock;
  resume: ResumeStore;
  memory?: NetworkMemory;
}
