import { toast } from "sonner";
import { containerOfName } from "@/api/formats";
import { limits } from "@/api/limits";
import { plural } from "@/api/units";
import { findVideoFor, isCaptionName } from "@/media/caption-names";
import type { UploadSnapshot } from "@/uploader/state";
import {
  type FromUploadWorker,
  isClutter,
  type PickedFile,
  type ToUploadWorker,
} from "@/workers/upload-messages";
import { apiFor } from "../api";
import { Backlog, FIRST_FILES } from "./backlog";
import { addCaptionFiles } from "./caption-files";
import { Observable } from "./observable";
import type { Pick } from "./picking";
import { PreviewQueue } from "./preview-queue";
import { hasFailed, isDone, type Row, summarize } from "./rows";

export interface Account {
  /** Keeps the owner's unfinished uploads apart from those of each upload link. */
  scope: string;
  token?: string;
}

/** Each refresh costs a listing and a render, so a batch that is still going up gets few. */
const BATCH_REFRESH_MS = 5000;

/** The page's side of the upload worker: the tray's rows, and all that follows a finished upload. */
export class Uploader {
  readonly view = new Observable({ rows: [] as Row[], summary: summarize([]), skipped: 0 });
  readonly previews = new PreviewQueue(() => this.view.get().summary.active);
  private readonly rows = new Map<string, Row>();
  private readonly picks = new Map<string, Pick & { key: string; captions: File[] }>();
  private readonly pageId = Math.random().toString(36).slice(2);
  /** Of unfinished uploads, by name: a file that is picked again has lost its folder. */
  private readonly earlierTags = new Map<string, string[] | undefined>();
  private readonly backlog = new Backlog((files) =>
    this.post({ type: "add", files, uploadedBy: this.uploadedBy }),
  );
  private account?: Account;
  private worker?: Worker;
  private added = 0;
  private skipped = 0;
  private hasArrivals = false;
  private refreshedAt = 0;
  private uploadedBy?: string;
  private takeStrayCaptions?: (files: File[]) => void;

  constructor(private readonly onGalleryChanged: () => void) {}

  /** Gives the function that stops it. */
  start(account: Account): () => void {
    const worker = new Worker(new URL("../../workers/upload-worker.ts", import.meta.url));
    worker.onmessage = ({ data }: MessageEvent<FromUploadWorker>) => this.receive(data);
    worker.onerror = () =>
      toast.error("The uploader could not start. Reload the page.", { duration: Infinity });
    this.worker = worker;
    this.account = account;
    this.post({ type: "start", pageId: this.pageId, ...account });
    // In development an earlier worker may have been stopped before it answered.
    this.backlog.taken();
    return () => worker.terminate();
  }

  setGuestName(name: string): void {
    this.uploadedBy = name.trim() || undefined;
  }

  /** Caption files that come with no video go to `take`, until the function that this gives is called. */
  claimStrayCaptions(take: (files: File[]) => void): () => void {
    this.takeStrayCaptions = take;
    return () => void (this.takeStrayCaptions = undefined);
  }

  add(picks: Pick[]): void {
    const isCaption = ({ file }: Pick) => isCaptionName(file.name) && !file.name.startsWith("._");
    const files = picks.filter((pick) => !isCaption(pick)).map((pick) => this.remember(pick));
    this.pairCaptions(picks.filter(isCaption));
    this.backlog.add(files);
    // Those that must wait are shown at once, unless they are likely a folder's clutter. Even a size costs a wait.
    for (const picked of files) {
      const { key, file } = picked;
      if (this.backlog.has(key) && !isClutter(picked))
        this.rows.set(key, { key, name: file.name, sent: 0, state: { status: "queued" } });
    }
    if (files.length > FIRST_FILES) this.publish();
  }

  /** The local file, for watching while it goes up. */
  fileOf(key: string): File | undefined {
    return this.picks.get(key)?.file;
  }

  command(type: "pause" | "resume", keys: string[]): void {
    for (const key of keys.filter((key) => this.backlog.has(key))) {
      const row = this.rows.get(key);
      if (row) this.rows.set(key, { ...row, state: { status: type === "pause" ? "paused" : "queued" } });
    }
    this.post({ type, keys });
    this.backlog.command(type, keys);
    this.publish();
  }

  /** Takes rows off the tray. Whatever is not finished is cancelled, and its parts removed. */
  remove(rows: Row[]): void {
    const keysOf = (test: (row: Row) => boolean) => rows.filter(test).map(({ key }) => key);
    const isLeft = (row: Row) => row.state.status === "unfinished";
    this.post({ type: "discard", keys: keysOf(isLeft) });
    this.post({ type: "cancel", keys: keysOf((row) => !isDone(row) && !isLeft(row)) });
    this.post({ type: "forget", keys: rows.map(({ key }) => key) });
    for (const { key } of rows) this.drop(key);
    if (this.rows.size === 0) {
      this.skipped = 0;
      for (const key of this.backlog.keys()) this.drop(key);
    }
    this.publish();
  }

  private remember(pick: Pick): PickedFile {
    const key = `${this.pageId}.${++this.added}`;
    this.picks.set(key, { ...pick, key, captions: [] });
    const folder = pick.path === pick.file.name ? undefined : pick.path.split("/")[0];
    const tag = folder?.trim().slice(0, limits.tagLength);
    return {
      key,
      file: pick.file,
      folder,
      tags: tag ? [tag] : this.earlierTags.get(pick.file.name),
      handle: pick.handle,
    };
  }

  private pairCaptions(captions: Pick[]): void {
    // A thumbnail or a note often shares its video's name.
    const videos = [...this.picks.values()].filter(
      ({ file }) => containerOfName(file.name) || !file.name.includes("."),
    );
    const stray: File[] = [];
    const paired = new Set<(typeof videos)[number]>();
    for (const { file, path } of captions) {
      const video = findVideoFor(path, videos);
      if (!video) stray.push(file);
      else {
        video.captions = [...new Map([...video.captions, file].map((each) => [each.name, each])).values()];
        paired.add(video);
      }
    }
    // With the video's earlier files, so that two of no known language get a label each.
    for (const video of paired) {
      const state = this.rows.get(video.key)?.state;
      if (state && "videoId" in state) void this.attachCaptions(state.videoId, video.captions);
    }
    if (stray.length === 0) return;
    if (this.takeStrayCaptions) return this.takeStrayCaptions(stray);
    const names = stray.length === 1 ? stray[0]?.name : plural(stray.length, "caption file");
    toast.error(`${names} came with no video of the same name. Add captions on the video's page.`);
  }

  private receive(message: FromUploadWorker): void {
    switch (message.type) {
      case "unfinished":
        for (const { key, name, size, sent, handle, tags } of message.uploads) {
          this.rows.set(key, { key, name, size, sent, state: { status: "unfinished", handle } });
          this.earlierTags.set(name, tags);
        }
        document.documentElement.dataset.uploader = "ready";
        break;
      case "taken-over":
        for (const key of message.keys) this.drop(key);
        break;
      case "changed":
        for (const upload of message.uploads) this.update(upload);
        break;
      case "added":
        this.backlog.taken();
        if (message.refused.length + message.skipped.length === 0) return;
        for (const { key, reason } of message.refused) {
          const { name, size } = this.fileOf(key) ?? {};
          // With no name, its row has been removed meanwhile.
          if (name !== undefined)
            this.rows.set(key, { key, name, size, sent: 0, state: { status: "refused", message: reason } });
        }
        for (const key of message.skipped) this.drop(key);
        this.skipped += message.skipped.length;
        break;
      case "cancelled":
        return this.onGalleryChanged();
      case "trouble":
        toast.error(message.message);
    }
    this.publish();
  }

  private update(upload: UploadSnapshot): void {
    const pick = this.picks.get(upload.key);
    if (!pick) return;
    const { state } = upload;
    const isNews = this.rows.get(upload.key)?.state.status !== state.status;
    this.rows.set(upload.key, upload);
    if (!isNews || !("videoId" in state)) return;
    void this.attachCaptions(state.videoId, pick.captions);
    if (state.status !== "done") return;
    this.hasArrivals = true;
    void this.previews.make({
      videoId: state.videoId,
      source: pick.file,
      transfer: state.stats,
      token: this.account?.token,
    });
  }

  private async attachCaptions(videoId: string, files: File[]): Promise<void> {
    if (await addCaptionFiles(apiFor(this.account?.token), videoId, files)) this.onGalleryChanged();
  }

  private drop(key: string): void {
    this.rows.delete(key);
    this.picks.delete(key);
    this.backlog.drop(key);
  }

  private publish(): void {
    // Failures come first, where they are seen, and what is done makes way for what is not.
    const rank = (row: Row) => (hasFailed(row) ? 0 : isDone(row) ? 2 : 1);
    const rows = [...this.rows.values()].sort((a, b) => rank(a) - rank(b));
    const summary = summarize(rows);
    this.view.set({ rows, summary, skipped: this.skipped });

    if (
      !this.hasArrivals ||
      (summary.active > FIRST_FILES && Date.now() < this.refreshedAt + BATCH_REFRESH_MS)
    )
      return;
    this.hasArrivals = false;
    this.refreshedAt = Date.now();
    this.onGalleryChanged();
  }

  private post(message: ToUploadWorker): void {
    this.worker?.postMessage(message);
  }
}
