import { cpSync, readFileSync, rmSync } from "node:fs";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { brotliCompress } from "node:zlib";
import type { NextConfig } from "next";

const securityHeaders = [
  { key: "X-Content-Type-Options", value: "nosniff" },
  // A link's secret is in its URL, which must not travel on to the bucket or to other sites.
  { key: "Referrer-Policy", value: "same-origin" },
  { key: "Permissions-Policy", value: "camera=(), microphone=(), geolocation=()" },
  { key: "Cross-Origin-Opener-Policy", value: "same-origin" },
  // Browsers heed this over HTTPS only.
  { key: "Strict-Transport-Security", value: "max-age=31536000" },
];

/**
 * A function on Vercel can't send 32 MB, so a build there makes static files of ffmpeg's WebAssembly.
 * Anywhere else src/app/ffmpeg serves it, and no build holds it.
 */
const hasStaticFfmpeg =
  Boolean(process.env.VERCEL) && !/^\s*(native|off)\s*$/i.test(process.env.BROWSER_COPIES ?? "");

function placeFfmpeg(): void {
  rmSync("public/ffmpeg", { recursive: true, force: true });
  if (!hasStaticFfmpeg) return;
  const source = "node_modules/@ffmpeg/core";
  const { version } = JSON.parse(readFileSync(`${source}/package.json`, "utf8")) as { version: string };
  cpSync(`${source}/dist/umd`, `public/ffmpeg/${version}`, { recursive: true });
}

const cachedForGood = {
  source: "/ffmpeg/:version/:name",
  headers: [{ key: "Cache-Control", value: "public, max-age=31536000, immutable" }],
};

/**
 * Next.js gzips a script anew for each request. Brotli makes it a sixth smaller but is far too slow for that, so
 * the build keeps a compressed twin beside each. Vercel does the like by itself.
 */
const hasBrotliTwins = process.env.NODE_ENV === "production" && !process.env.VERCEL;

async function writeBrotliTwins(distDir: string): Promise<void> {
  const folder = join(distDir, "static/chunks");
  const scripts = (await readdir(folder, { recursive: true })).filter((name) => name.endsWith(".js"));
  const compress = async (path: string) =>
    writeFile(`${path}.br`, await promisify(brotliCompress)(await readFile(path)));
  await Promise.all(scripts.map((name) => compress(join(folder, name))));
}

const SCRIPTS = "/_next/static/chunks/:name(.+\\.js)";
const takingBrotli = {
  source: SCRIPTS,
  has: [{ type: "header" as const, key: "accept-encoding", value: "(?:.*[ ,])?br(?:,.*)?" }],
};
const brotliHeaders = [
  { source: SCRIPTS, headers: [{ key: "Vary", value: "Accept-Encoding" }] },
  {
    ...takingBrotli,
    headers: [
      { key: "Content-Encoding", value: "br" },
      { key: "Content-Type", value: "application/javascript; charset=UTF-8" },
    ],
  },
];

const config: NextConfig = {
  poweredByHeader: false,
  devIndicators: false,
  allowedDevOrigins: ["127.0.0.1"],
  // It reads its WebAssembly from beside its own script.
  serverExternalPackages: ["node-sqlite3-wasm"],
  compiler: {
    async runAfterProductionCompile({ distDir }) {
      placeFfmpeg();
      if (hasBrotliTwins) await writeBrotliTwins(distDir);
    },
  },
  // Turbopack runs mediabunny's separate modules twice, since they import each other in circles.
  turbopack: { resolveAlias: { mediabunny: "./node_modules/mediabunny/dist/bundles/mediabunny.mjs" } },
  images: { unoptimized: true },
  // `npm run lint` checks the types, so that a first start need not wait for that.
  typescript: { ignoreBuildErrors: true },
  headers: async () => [
    { source: "/:path*", headers: securityHeaders },
    { source: "/((?!embed/).*)", headers: [{ key: "X-Frame-Options", value: "DENY" }] },
    ...(hasStaticFfmpeg ? [cachedForGood] : []),
    ...(hasBrotliTwins ? brotliHeaders : []),
  ],
  rewrites: async () => ({
    beforeFiles: hasBrotliTwins ? [{ ...takingBrotli, destination: "/_next/static/chunks/:name.br" }] : [],
  }),
};

export default config;
