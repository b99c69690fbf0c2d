import { mkdir, readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { z } from "zod";
import type { VideoFile } from "@/api/schemas/files";
import { lockFolder } from "@/local-store/disk/folder-lock";
import { renamePatiently } from "@/local-store/disk/portable-calls";
import { hasSystemCode, unlessMissing } from "../system-errors";
import { writeAtomically } from "../write-atomically";
import { diskName, foldName } from "./disk-names";

const INDEX = "bucketreel.json";
const PARTIAL = ".bucketreel-partial";
const FORMAT_VERSION = 1;

const entry = z.looseObject({ id: z.string(), file: z.string().refine((file) => file === basename(file)) });
const indexFile = z.object({ formatVersion: z.literal(FORMAT_VERSION), videos: z.array(entry) });
type Entry = z.infer<typeof entry>;

/** The folder that downloads go to. Its index holds titles and tags, and tells a later run which file is which. */
export class TargetFolder {
  private constructor(
    private readonly path: string,
    private readonly entries: Map<string, Entry>,
    private readonly takenNames: Set<string>,
    private readonly unlock: () => Promise<void>,
  ) {}

  static async open(path: string): Promise<TargetFolder> {
    const entries = await readIndex(join(path, INDEX));
    await mkdir(join(path, PARTIAL), { recursive: true });
    const unlock = await lockFolder(join(path, PARTIAL));
    const names = [INDEX, ...(await readdir(path)), ...entries.map(({ file }) => file)];
    const byId = new Map(entries.map((each) => [each.id, each]));
    return new TargetFolder(path, byId, new Set(names.map(foldName)), unlock);
  }

  /** Names every video before any is fetched, so that the index outlives a kill. Gives those not here yet. */
  async plan(videos: VideoFile[]): Promise<VideoFile[]> {
    const missing: VideoFile[] = [];
    for (const video of videos) {
      const known = this.entries.get(video.id)?.file;
      const size = known ? (await stat(join(this.path, known)).catch(unlessMissing))?.size : undefined;
      if (size !== video.size) missing.push(video);
      // A file of another size has been changed by its owner, and stays as it is.
      this.note(video, known && (size ?? video.size) === video.size ? known : this.claimName(video.name));
    }
    await this.saveIndex();
    return missing;
  }

  pathOf({ id }: VideoFile): string {
    return join(this.path, this.entries.get(id)?.file ?? "");
  }

  partialPathOf({ id }: VideoFile): string {
    return join(this.path, PARTIAL, `${encodeURIComponent(id)}.part`);
  }

  /** Gives a whole download its name. A rename would replace a file, so the name is first taken exclusively. */
  async place(video: VideoFile, strict?: true): Promise<void> {
    try {
      await writeFile(this.pathOf(video), "", { flag: "wx" });
    } catch (error) {
      const isRefused = !strict && hasSystemCode(error, "EINVAL", "EILSEQ");
      if (!isRefused && !hasSystemCode(error, "EEXIST")) throw error;
      this.note(video, this.claimName(video.name, isRefused || strict));
      return this.place(video, isRefused || strict);
    }
    await renamePatiently(this.partialPathOf(video), this.pathOf(video));
  }

  /** Takes out of the index what did not arrive. Unfinished downloads stay for the next run. */
  async close(failedIds: string[]): Promise<void> {
    for (const id of failedIds) this.entries.delete(id);
    await this.saveIndex();
    const partial = join(this.path, PARTIAL);
    if (!(await readdir(partial)).some((name) => name.endsWith(".part")))
      await rm(partial, { recursive: true });
    await this.unlock();
  }

  private claimName(name: string, strict?: true): string {
    for (let copy = 1; ; copy++) {
      const file = diskName(name, { copy, strict });
      if (this.takenNames.has(foldName(file))) continue;
      this.takenNames.add(foldName(file));
      return file;
    }
  }

  private note(
    { id, name, title, description, tags, size, uploadedAt, takenAt }: VideoFile,
    file: string,
  ): void {
    this.entries.set(id, { id, file, name, title, description, tags, size, uploadedAt, takenAt });
  }

  private saveIndex(): Promise<void> {
    const index = { formatVersion: FORMAT_VERSION, videos: [...this.entries.values()] };
    return writeAtomically(join(this.path, INDEX), `${JSON.stringify(index, null, 2)}\n`, 0o666);
  }
}

async function readIndex(path: string): Promise<Entry[]> {
  const text = await readFile(path, "utf8").catch(unlessMissing);
  try {
    return text === undefined ? [] : indexFile.parse(JSON.parse(text.trim())).videos;
  } catch (cause) {
    throw new Error(`${path} is not an index that this Bucketreel wrote. Move it, or use another --out.`, {
      cause,
    });
  }
}
