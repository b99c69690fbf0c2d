import type { UploadSnapshot } from "@/uploader/state";
import type { Database, KeptCaptions, UnfinishedUpload } from "./database";
import { type DueCaptions, mergeCaptions } from "./kept-captions";

/** Only for the figure in the tray. What has arrived is always asked of the store. */
const SAVE_EVERY_MS = 1000;

/** A row's key begins with the id of its page, which holds a lock of that name for as long as it is open. */
const pageOf = (key: string) => key.slice(0, key.indexOf("."));

interface Listeners {
  /** These rows' files have been added again. */
  onTakenOver(keys: string[]): void;
  onCaptionsDue(due: DueCaptions): void;
}

/**
 * Remembers this page's uploads until they and their captions are stored, and knows those that closed pages left
 * behind. No row is removed for its age, which only the browser's date could tell.
 */
export class UnfinishedUploads {
  private readonly own = new Map<string, UnfinishedUpload & { savedAt?: number }>();
  private readonly left = new Map<string, UnfinishedUpload>();
  /** The latest serial of each row whose captions are on their way. */
  private readonly due = new Map<string, number>();
  private serials = 0;

  constructor(
    private readonly database: Database,
    private readonly listeners: Listeners,
  ) {}

  async load(pageId: string): Promise<UnfinishedUpload[]> {
    const locks = "locks" in navigator ? navigator.locks : undefined;
    locks?.request(`page ${pageId}`, () => new Promise(() => {})).catch(() => undefined);
    const all = await this.database((opened) => opened.getAll("unfinished")).catch(() => []);

    const pages = [...new Set(all.map(({ key }) => pageOf(key)))];
    const closed = await Promise.all(pages.map((page) => !locks || isClosed(locks, page)));
    for (const upload of all.sort((a, b) => a.addedAt - b.addedAt)) {
      if (!closed[pages.indexOf(pageOf(upload.key))]) continue;
      if (!this.offerCaptions(upload)) this.left.set(upload.key, upload);
    }
    return [...this.left.values()];
  }

  add(uploads: UnfinishedUpload[]): void {
    for (const upload of uploads) this.own.set(upload.key, upload);
    // A row that never got as far as a fingerprint has nothing stored, so its name and size are enough.
    const added = new Map(uploads.map((upload) => [`${upload.size} ${upload.name}`, upload]));
    const taken = this.takeOver(({ fingerprint, name, size }) =>
      fingerprint ? undefined : added.get(`${size} ${name}`),
    );
    void this.write(uploads, taken);
  }

  /** Whether a closed page had shared a file of this name and size. */
  wasShared({ name, size }: File): boolean {
    return [...this.left.values()].some((left) => left.isShared && left.name === name && left.size === size);
  }

  follow(snapshots: UploadSnapshot[]): void {
    const begun = new Map<string | undefined, UnfinishedUpload>();
    for (const { key, fingerprint } of snapshots) {
      const upload = this.own.get(key);
      if (upload && fingerprint !== upload.fingerprint) begun.set(fingerprint, upload);
    }
    // First, since a small file can begin and end between two reports.
    const deleted = begun.size > 0 ? this.takeOver(({ fingerprint }) => begun.get(fingerprint)) : [];

    const saved: UnfinishedUpload[] = [];
    for (const { key, state, sent, fingerprint, shared } of snapshots) {
      const upload = this.own.get(key);
      if (!upload) continue;
      const videoId = "videoId" in state ? state.videoId : undefined;
      const isShared = shared && true;
      const isNews =
        fingerprint !== upload.fingerprint || videoId !== upload.videoId || isShared !== upload.isShared;
      const isStale = state.status !== "sending" || performance.now() > (upload.savedAt ?? 0) + SAVE_EVERY_MS;
      if (state.status === "cancelled") deleted.push(key);
      else if (isNews || (!videoId && sent > upload.sent && isStale)) {
        Object.assign(upload, { sent, fingerprint, videoId, isShared, savedAt: performance.now() });
        // "Upload anyway" takes a duplicate back to unfinished.
        this.due.delete(key);
        if (!videoId || this.offerCaptions(upload)) saved.push(upload);
        else deleted.push(key);
      }
    }
    void this.write(saved, deleted);
  }

  /** Gives how many caption files the row has, once they are on record. */
  async addCaptions(key: string, captions: KeptCaptions[]): Promise<number> {
    const upload = this.own.get(key) ?? this.left.get(key);
    if (!upload || captions.length === 0) return upload?.captions?.length ?? 0;
    upload.captions = mergeCaptions(upload.captions, captions);
    await this.write([upload], []);
    // With the video's earlier files, so that two of no known language get a label each.
    this.offerCaptions(upload);
    return upload.captions.length;
  }

  settleCaptions(key: string, serial: number): void {
    if (this.due.get(key) !== serial) return;
    this.due.delete(key);
    void this.write([], [key]);
  }

  /** Gives what was on record of it. Captions that are on their way stay on record. */
  forget(key: string): UnfinishedUpload | undefined {
    const upload = this.left.get(key);
    this.left.delete(key);
    this.own.delete(key);
    if (!this.due.has(key)) void this.write([], [key]);
    return upload;
  }

  /** Asks the page to add a row's captions, if it has any and its video is stored. */
  private offerCaptions({ key, name, videoId, captions = [] }: UnfinishedUpload): boolean {
    if (!videoId || captions.length === 0) return false;
    const serial = ++this.serials;
    this.due.set(key, serial);
    this.listeners.onCaptionsDue({ key, videoId, videoName: name, captions, serial });
    return true;
  }

  /** Hands each left row's captions to its heir, if it has one. Gives those rows' keys, to delete as the heirs are saved. */
  private takeOver(heirOf: (left: UnfinishedUpload) => UnfinishedUpload | undefined): string[] {
    const keys: string[] = [];
    // The newest first, since what an heir already has wins.
    for (const upload of [...this.left.values()].reverse()) {
      const heir = heirOf(upload);
      if (!heir) continue;
      heir.captions = mergeCaptions(upload.captions, heir.captions);
      this.left.delete(upload.key);
      keys.push(upload.key);
    }
    if (keys.length > 0) this.listeners.onTakenOver(keys);
    return keys;
  }

  /** Uploads go on without these rows, so a database that fails is passed over. */
  private async write(saved: UnfinishedUpload[], deleted: string[]): Promise<void> {
    if (saved.length + deleted.length === 0) return;
    const written = this.database((opened) => {
      const { store, done } = opened.transaction("unfinished", "readwrite");
      return Promise.all([
        ...saved.map((upload) => store.put(upload)),
        ...deleted.map((key) => store.delete(key)),
        done,
      ]);
    });
    await written.catch(() => undefined);
  }
}

/** After a reload, the page before this one takes a moment to let go of its lock. */
function isClosed(locks: LockManager, page: string): Promise<boolean> {
  return locks
    .request(`page ${page}`, { mode: "shared", signal: AbortSignal.timeout(3000) }, () => true)
    .catch(() => false);
}
