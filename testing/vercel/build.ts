import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { APP_INPUTS } from "../../scripts/make.js";
import { cleanEnvironment, projectRoot } from "../app-process";

/** Vercel groups pages apart from route handlers, and runs the proxy by itself. */
const TRACES_OF = {
  pages: /^server[\\/](app.*[\\/]page|pages[\\/].*)\.js\.nft\.json$|^next-minimal-server/,
  routes: /^server[\\/]app.*[\\/]route\.js\.nft\.json$|^next-minimal-server/,
  proxy: /^server[\\/]middleware\.js\.nft\.json$/,
};

/**
 * Builds the app as Vercel does, and lays it out in `dir`: a folder for each function, which holds only the files
 * that Next.js traced for it, and `static`. The build's own folder is removed, so that nothing can be found there.
 */
export function buildForVercel(dir) {
  const source = join(dir, "source");
  const next = join(source, ".next");
  for (const name of [...APP_INPUTS, "package.json"].filter((name) => existsSync(join(projectRoot, name))))
    cpSync(join(projectRoot, name), join(source, name), { recursive: true });
  // Turbopack follows no symlink out of the project. Hard links are as quick, where the two folders share a disk.
  execFileSync("sh", [
    "-c",
    'cp -al "$0" "$1" 2>/dev/null || cp -af "$0" "$1"',
    join(projectRoot, "node_modules"),
    source,
  ]);
  execFileSync(process.env.TEST_APP_NODE || process.execPath, ["node_modules/next/dist/bin/next", "build"], {
    cwd: source,
    env: cleanEnvironment({ VERCEL: "1", NODE_ENV: "production" }),
  });

  const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
  const manifests = readJson(join(next, "required-server-files.json")).files.map((file) =>
    join(source, file),
  );
  const traces = readdirSync(next, { recursive: true }).filter((name) => name.endsWith(".nft.json"));
  for (const [name, pattern] of Object.entries(TRACES_OF)) {
    const traced = traces
      .filter((trace) => pattern.test(trace))
      .map((trace) => join(next, trace))
      .flatMap((trace) => [
        trace.replace(/\.nft\.json$/, ""),
        ...readJson(trace).files.map((file) => resolve(dirname(trace), file)),
      ]);
    for (const file of [...new Set([...manifests, ...traced])].filter(existsSync))
      cpSync(file, join(dir, name, relative(source, file)), { recursive: true, verbatimSymlinks: true });
    cpSync(join(projectRoot, "testing/vercel/function.cjs"), join(dir, name, "function.cjs"));
  }
  cpSync(join(source, "public"), join(dir, "static"), { recursive: true });
  cpSync(join(next, "static"), join(dir, "static/_next/static"), { recursive: true });
  execFileSync("rm", ["-rf", source]);
  execFileSync("chmod", ["-R", "a=rX", dir]);
}
