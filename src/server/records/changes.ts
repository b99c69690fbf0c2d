import { inParallel } from "../storage/in-parallel";
import { unlessFull } from "../storage/storage-error";
import { CHANGE_USUALLY_ENDS_WITHIN_MS, type Note, writeNote } from "./change-notes";
import type { Shelf } from "./layout";

type Marker = "trashed" | "held" | "removed";

const NOTES_AT_ONCE = 16;
const REFUSAL_KEPT_MS = 10 * 60_000;

/** The one door for whatever alters a stored video, or makes one. It leaves a note first, for the index. */
export class Changes {
  /** Told of each of this instance's changes as it ends, well or not. */
  onChanged?: (note: Note) => void;
  /** Videos that changed while the store was too full for their notes. */
  private readonly unnoted = new Set<string>();
  /** When the store was last too full for each video's `trashed` marker. */
  private readonly refusedTrash = new Map<string, number>();

  constructor(private readonly shelf: Shelf) {}

  async make<T>(id: string, work: () => Promise<T>): Promise<T> {
    return this.carryOut(id, await this.note(id), work);
  }

  /** As `make`, for work that only deletes. A store that is too full for the note must not stop that. */
  async makeRoom<T>(id: string, work: () => Promise<T>): Promise<T> {
    const note = await this.noteUnlessFull(id);
    if (note) return this.carryOut(id, note, work);
    try {
      return await work();
    } finally {
      this.onChanged?.({ kind: "change", id, at: this.shelf.bucket.now() });
      this.unnoted.add(id);
      await this.note(id).catch(() => undefined);
    }
  }

  /** Has every index look at a video again. On a full store, only this instance's hears of it. */
  async touch(id: string): Promise<void> {
    const note = await this.noteUnlessFull(id);
    this.onChanged?.(note ?? { kind: "change", id, at: this.shelf.bucket.now() });
  }

  noteRefusedTrash(id: string): void {
    this.refusedTrash.set(id, Date.now());
  }

  wasJustRefusedTrash(id: string): boolean {
    return Date.now() - (this.refusedTrash.get(id) ?? 0) < REFUSAL_KEPT_MS;
  }

  /** Gives the marker's ETag. */
  putMarker(id: string, marker: Marker, body = ""): Promise<string> {
    return this.make(id, () => this.shelf.bucket.put(this.shelf.layout[marker](id), body));
  }

  deleteMarker(id: string, marker: Marker): Promise<void> {
    this.refusedTrash.delete(id);
    return this.makeRoom(id, () => this.shelf.bucket.delete(this.shelf.layout[marker](id)));
  }

  /** Call it before handing out a URL that lasts `seconds` and stores this video's original. */
  async expectOriginal(id: string, seconds: number): Promise<void> {
    const note = await writeNote(this.shelf, { kind: "upload", id, seconds });
    this.onChanged?.(note);
    await this.writeUnnoted();
  }

  private async carryOut<T>(id: string, note: Note, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } finally {
      this.onChanged?.(note);
      // Should this one fail, readers still take a last look at what the first one named.
      if (this.shelf.bucket.now() - note.at > CHANGE_USUALLY_ENDS_WITHIN_MS)
        await writeNote(this.shelf, { kind: "change", id }).catch(() => undefined);
    }
  }

  private async note(id: string): Promise<Note> {
    const note = await writeNote(this.shelf, { kind: "change", id });
    this.unnoted.delete(id);
    await this.writeUnnoted();
    return note;
  }

  private noteUnlessFull(id: string): Promise<Note | undefined> {
    return this.note(id).catch(unlessFull);
  }

  /** For when the store has room again. A note that fails now is left to the sweep's comparison. */
  private async writeUnnoted(): Promise<void> {
    const ids = [...this.unnoted];
    this.unnoted.clear();
    await inParallel(ids, NOTES_AT_ONCE, (id) =>
      writeNote(this.shelf, { kind: "change", id }).catch(() => undefined),
    );
  }
}
