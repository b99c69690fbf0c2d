import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";

export const hasWildcard = (path: string) => /[*?]/.test(path);

/**
 * Windows' shells pass `*.mp4` on as it was typed. Gives the paths that fit, or else the argument as it is.
 * As there, letter case does not matter, and brackets stand for themselves.
 */
export async function expandWildcards(typed: string): Promise<string[]> {
  const paths = await pathsThatFit(typed);
  return paths.length > 0 ? paths : [typed];
}

async function pathsThatFit(pattern: string): Promise<string[]> {
  if (existsSync(pattern)) return [pattern];
  const [above, name] = [dirname(pattern), basename(pattern)];
  if (!hasWildcard(pattern) || above === pattern) return [];
  const paths: string[] = [];
  for (const folder of await pathsThatFit(above)) {
    const names = await readdir(folder).catch(() => []);
    paths.push(
      ...names
        .filter(matcherFor(name))
        .sort()
        .map((each) => join(folder, each)),
    );
  }
  return paths;
}

function matcherFor(pattern: string): (name: string) => boolean {
  const source = pattern
    .normalize()
    .replace(/[$()+.[\\\]^{|}]/g, "\\$&")
    .replaceAll("?", ".")
    .replace(/\*+/g, ".*");
  const fits = new RegExp(`^${source}$`, "isu");
  // Hidden files are the system's, such as `._clip.mp4`.
  return (name) => fits.test(name.normalize()) && (pattern.startsWith(".") || !name.startsWith("."));
}
