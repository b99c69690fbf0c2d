import { createReadStream, existsSync, type Stats } from "node:fs";
import { lstat, readdir, stat } from "node:fs/promises";
import { basename, join, resolve, sep } from "node:path";
import type { Readable } from "node:stream";
import { messageOf } from "@/api/errors";
import { limits } from "@/api/limits";
import { isInSystemFolder } from "@/api/system-folders";
import { realPathOf } from "@/local-store/disk/portable-calls";
import { identifyVideo } from "@/media/container";
import { peek } from "@/media/peek";
import { findTwins, isThumbnailName } from "@/media/twins";
import { readAll } from "@/uploader/bytes";
import type { FileToUpload } from "@/uploader/job";
import { reasonOf } from "../system-errors";
import { argumentsBehind, joinBytes, pathsBehind, toText } from "./disk-paths";
import { fileSource } from "./file-source";
import { expandWildcards, hasWildcard } from "./wildcards";

export interface Found {
  /** Each one's key is its path. */
  videos: FileToUpload[];
  refused: { path: string; message: string }[];
  /** What folders held besides videos, and cameras' twins and thumbnails of videos. */
  ignored: string[];
}

/** `path` is for showing, and `bytes` for opening. */
interface Place {
  path: string;
  bytes: Buffer;
}

/** Sorts out what the user named. `-` is standard input. */
export async function findVideos(typed: string[], givenName?: string): Promise<Found> {
  const paths = (await Promise.all(typed.map(expandWildcards))).flat();
  if (givenName !== undefined && paths.length > 1)
    throw new Error(`--name names one video, and ${paths.length} files fit ${typed.join()}.`);
  const [nameBytes] = await argumentsBehind(givenName ?? "");
  const name = nameBytes ? await toText(nameBytes) : givenName;
  const found: Found = { videos: [], refused: [], ignored: [] };
  const visited = new Set<string>();
  const keys = new Set<string>();
  let repeats = 0;

  async function orRefuse(path: string, work: () => Promise<void>): Promise<void> {
    await work().catch((error: unknown) => {
      const isSystems = reasonOf(error) !== messageOf(error);
      found.refused.push({
        path,
        message: isSystems ? `It can't be read: ${reasonOf(error)}.` : messageOf(error),
      });
    });
  }

  /** Symlinks may lead to one file twice, or round in a circle. */
  async function isNew(bytes: Buffer): Promise<boolean> {
    const real = (await realPathOf(bytes)).toString("latin1");
    if (!visited.has(real)) return Boolean(visited.add(real));
    repeats++;
    return false;
  }

  /** One name in two encodings is two files that are shown alike. */
  function keyFor(path: string): string {
    let key = path;
    for (let count = 2; keys.has(key); count++) key = `${path} (${count})`;
    keys.add(key);
    return key;
  }

  async function addArgument(text: string): Promise<void> {
    if (text === "-") return addStream(text, process.stdin);
    if (hasWildcard(text) && !existsSync(text) && !text.includes("\ufffd"))
      throw new Error("No file fits that pattern.");
    for (const bytes of await pathsBehind(text, paths)) {
      const path = await toText(bytes);
      await orRefuse(path, () => addNamed({ path, bytes }));
    }
  }

  async function addNamed(place: Place): Promise<void> {
    const { path, bytes } = place;
    const stats = await stat(bytes);
    if (!stats.isFile() && !stats.isDirectory()) return addStream(path, createReadStream(bytes));
    if (!(await isNew(bytes))) return;
    if (stats.isFile()) {
      const refusal = await addFile(place, stats);
      // A shell's `*` names a camera's thumbnails too.
      if (refusal && paths.length > 1 && isThumbnailName(path)) found.ignored.push(path);
      else if (refusal) throw new Error(refusal);
      return;
    }
    if (name !== undefined) throw new Error("--name names one video, so it takes one file.");
    const before = found.videos.length + repeats;
    const tag = (await folderNameOf(place)).slice(0, limits.tagLength).trim();
    await addFolder(place, tag ? [tag] : []);
    if (found.videos.length + repeats === before) throw new Error("The folder holds no videos.");
  }

  async function addFolder(folder: Place, tags: string[]): Promise<void> {
    for (const entry of await entriesOf(folder)) {
      const { path, bytes } = entry;
      await orRefuse(path, async () => {
        // Hidden entries are the system's too: `._clip.mp4`, `.cache`.
        const isSkipped =
          entry.name.startsWith(".") || isInSystemFolder(`${entry.name}/`) || (await isBrokenSymlink(bytes));
        if (isSkipped) return void found.ignored.push(path);
        if (!(await isNew(bytes))) return;
        const stats = await stat(bytes);
        if (stats.isDirectory()) return addFolder(entry, tags);
        if (!stats.isFile() || (await addFile(entry, stats, tags))) found.ignored.push(path);
      });
    }
  }

  /** Gives the reason if the file is no video. */
  async function addFile({ path, bytes }: Place, stats: Stats, tags?: string[]): Promise<string | undefined> {
    const content = fileSource(bytes, stats);
    const { container, refusal } = await identifyVideo((start, end) =>
      readAll(content.slice(Math.min(start, content.size), end)),
    );
    if (container)
      found.videos.push({
        key: keyFor(path),
        name: name ?? basename(path),
        type: container.type,
        tags,
        content,
      });
    return refusal;
  }

  async function addStream(path: string, stream: Readable): Promise<void> {
    const { read, whole } = peek(stream);
    if ((await read(0, 1)).length === 0) throw new Error("The pipe was empty.");
    const { container, refusal } = await identifyVideo(read);
    if (!container) throw new Error(refusal);
    found.videos.push({ key: path, name: name ?? basename(path), type: container.type, content: whole });
  }

  for (const text of new Set(paths)) await orRefuse(text, () => addArgument(text));
  return withoutTwins(found);
}

function withoutTwins({ videos, refused, ignored }: Found): Found {
  const twins = findTwins(videos, ({ key }) => resolve(key).replaceAll(sep, "/"));
  return {
    videos: videos.filter((video) => !twins.has(video)),
    refused,
    ignored: [...ignored, ...[...twins.keys()].map(({ key }) => key)],
  };
}

const collator = new Intl.Collator("en", { numeric: true });

async function entriesOf(folder: Place) {
  const entries = (await readdir(folder.bytes, "buffer")).map(async (bytes) => {
    const name = await toText(bytes);
    return { name, path: join(folder.path, name), bytes: joinBytes(folder.bytes, bytes) };
  });
  return (await Promise.all(entries)).sort((a, b) => collator.compare(a.name, b.name));
}

async function folderNameOf({ path, bytes }: Place): Promise<string> {
  const name = basename(resolve(path));
  // `.` takes its name from the current folder, which Node knows only as UTF-8.
  return name.includes("\ufffd") ? basename(await toText(await realPathOf(bytes))) : name;
}

async function isBrokenSymlink(path: Buffer): Promise<boolean> {
  return (await lstat(path)).isSymbolicLink() && !(await stat(path).catch(() => undefined));
}
