// Opening every record would make a large store slow to start. A record never changes, so a line here
// is right for as long as its record exists, and a line that is lost costs one read.
import { createReadStream } from "node:fs";
import { appendFile } from "node:fs/promises";
import { join } from "node:path";
import { withTemporaryFile } from "./durable-files";
import type { Entry } from "./key-index";
import { renamePatiently } from "./portable-calls";

const cachePath = (dir: string) => join(dir, "index.cache");

// The line break comes first so that a torn line cannot spoil the next.
const toLine = ({ id, key, size, etag, modified }: Entry) =>
  `\n${JSON.stringify([id, key, size, etag, modified])}`;

function parseLine(line: string): Entry | undefined {
  try {
    const [id, key, size, etag, modified] = JSON.parse(line) as unknown[];
    if (typeof id !== "string" || typeof key !== "string" || typeof size !== "number") return undefined;
    if (typeof etag !== "string" || typeof modified !== "string") return undefined;
    return { id, key, size, etag, modified };
  } catch {
    return undefined;
  }
}

export async function readCache(dir: string, visit: (entry: Entry) => void): Promise<void> {
  const visitLine = (line: string) => {
    const entry = parseLine(line);
    if (entry) visit(entry);
  };
  let rest = "";
  try {
    for await (const text of createReadStream(cachePath(dir), { encoding: "utf8", highWaterMark: 1 << 20 })) {
      const lines = (rest + String(text)).split("\n");
      rest = lines.pop() ?? "";
      lines.forEach(visitLine);
    }
    visitLine(rest);
  } catch {
    // The records fill in whatever could not be read.
  }
}

export async function appendToCache(dir: string, entry: Entry): Promise<void> {
  await appendFile(cachePath(dir), toLine(entry), { mode: 0o600 }).catch(() => {});
}

/** Never fails, because a store on a full disk must still start. */
export async function rewriteCache(dir: string, entries: Entry[]): Promise<void> {
  function* chunks() {
    for (let at = 0; at < entries.length; at += 1000) {
      yield Buffer.from(
        entries
          .slice(at, at + 1000)
          .map(toLine)
          .join(""),
      );
    }
  }
  await withTemporaryFile(dir, chunks(), (path) => renamePatiently(path, cachePath(dir))).catch(() => {});
}
