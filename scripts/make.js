// Each step does nothing while what it made is up to date.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ASIDE, QUIET, root, runNode, runNpm } from "./processes.js";
import { openStamp } from "./stamps.js";

const readPackages = (lockFile) => JSON.parse(readFileSync(join(root, lockFile), "utf8")).packages;

/** npm keeps its own record of what it installed, so an install made by hand counts too. */
function isInstalled() {
  const record = "node_modules/.package-lock.json";
  if (!existsSync(join(root, record))) return false;
  const installed = readPackages(record);
  return Object.entries(readPackages("package-lock.json")).every(
    ([path, { version, optional, devOptional }]) =>
      path === "" || (installed[path] ? installed[path].version === version : optional || devOptional),
  );
}

export function install() {
  if (isInstalled()) return;
  console.error("Installing Bucketreel's packages. This is needed only once.");
  // The build's tools are dev dependencies, which npm leaves out under NODE_ENV=production.
  runNpm(["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--loglevel=error"], { stdio: ASIDE });
}

/** Server modules import next/server for the app's sake. Loaded before Next.js has started, it breaks pages. */
const dropUnusedNext = {
  name: "drop-unused-next",
  setup: (build) =>
    build.onResolve({ filter: /^next\// }, ({ path }) => ({ path, external: true, sideEffects: false })),
};

export async function bundleCommand() {
  const stamp = openStamp("dist/.stamp", ["src", "package.json", "scripts/make.js"], {
    except: ["src/app", "src/components", "src/workers"],
  });
  if (stamp.isFresh) return;
  const { build } = await import("esbuild");
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: { cli: "src/cli/main.ts" },
    outdir: "dist",
    bundle: true,
    // So that an upload loads neither Next.js nor the AWS SDK.
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
    target: "node20",
    plugins: [dropUnusedNext],
    write: false,
  }).catch(() => process.exit(1));

  const dist = join(root, "dist");
  mkdirSync(dist, { recursive: true });
  for (const path of readdirSync(dist).map((name) => join(dist, name))) {
    if (path.endsWith(".js") && !outputFiles.some((file) => file.path === path))
      rmSync(path, { force: true });
  }
  // Another command may be loading these files right now.
  for (const { path, contents } of outputFiles) {
    writeFileSync(`${path}.${process.pid}`, contents);
    await replaceFile(`${path}.${process.pid}`, path);
  }
  stamp.write();
}

/** Windows refuses a rename for as long as another program has the file open. */
async function replaceFile(from, to, triesLeft = 50) {
  try {
    renameSync(from, to);
  } catch (error) {
    if (triesLeft === 0 || !["EPERM", "EACCES", "EBUSY"].includes(error.code)) throw error;
    await sleep(100);
    await replaceFile(from, to, triesLeft - 1);
  }
}

export const APP_INPUTS = [
  "src",
  "public",
  "next.config.ts",
  "postcss.config.js",
  "postcss.config.mjs",
  "tsconfig.json",
  "package-lock.json",
];

export function buildApp() {
  const stamp = openStamp(".next/.stamp", APP_INPUTS, {
    except: ["src/cli", "src/local-store", "public/ffmpeg"],
  });
  if (stamp.isFresh) return;
  console.error("Building the gallery, which takes up to a minute. Later starts skip this.");
  runNode(["node_modules/next/dist/bin/next", "build"], {
    stdio: QUIET,
    // The build needs no setting, and Next.js's own reader of .env.local trips over a `$` in a password.
    env: { NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1", __NEXT_PROCESSED_ENV: "true" },
  });
  stamp.write();
}
