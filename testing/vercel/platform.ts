import { fork } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { createServer, request } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { cleanEnvironment } from "../app-process";

const LARGEST_BODY = 4_500_000;
const TYPES = {
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
};
const PLATFORM_SETTINGS = { VERCEL: "1", VERCEL_ENV: "production", NODE_ENV: "production", TZ: ":UTC" };

/** Serves what `buildForVercel` left in `dir`, as Vercel's router would. It is used as `startApp`'s result is. */
export function vercelPlatform(dir) {
  const readManifest = (name) => JSON.parse(readFileSync(join(dir, "pages/.next", name), "utf8"));
  const routes = readManifest("routes-manifest.json");
  const [proxyMatcher] = readManifest("server/functions-config-manifest.json").functions["/_middleware"]
    .matchers;
  const handlers = Object.keys(readManifest("server/app-paths-manifest.json")).filter((path) =>
    path.endsWith("/route"),
  );
  const functions = new Map();
  let output = "";

  async function startFunction(name, settings) {
    // Each has a temporary folder of its own, which is all that it may write to.
    const scratch = mkdtempSync(join(tmpdir(), "bucketreel-function-"));
    chmodSync(scratch, 0o777);
    const child = fork(join(dir, name, "function.cjs"), {
      execPath: process.env.TEST_APP_NODE || process.execPath,
      execArgv: [],
      env: cleanEnvironment({ ...settings, ...PLATFORM_SETTINGS, TMPDIR: scratch }),
      silent: true,
    });
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
    const exited = once(child, "close").then(() => rmSync(scratch, { recursive: true }));
    const [port] = await Promise.race([once(child, "message"), exited.then(() => [])]);
    if (!port) throw new Error(`The function for ${name} did not start:\n${output}`);
    functions.set(name, { port, child, exited });
  }

  async function invoke(name, { method, url: path }, headers, body) {
    const outgoing = request({ host: "127.0.0.1", port: functions.get(name).port, method, path, headers });
    const [answer] = await once(outgoing.end(body), "response");
    return { status: answer.statusCode, headers: answer.headers, body: await buffer(answer) };
  }

  async function respond(incoming) {
    const { pathname } = new URL(incoming.url, "http://app");
    const fits = ({ regex, regexp }) => new RegExp(regex ?? regexp).test(pathname);
    const configured = routes.headers.filter(fits).flatMap((rule) => rule.headers);
    const added = Object.fromEntries(configured.map(({ key, value }) => [key.toLowerCase(), value]));
    const headers = { ...incoming.headers, "x-forwarded-proto": "http", "x-forwarded-for": "127.0.0.1" };
    const body = await buffer(incoming);

    if (fits(proxyMatcher)) {
      const verdict = await invoke(
        "proxy",
        { method: "GET", url: incoming.url },
        { ...headers, "content-length": 0 },
      );
      if (!verdict.headers["x-middleware-next"]) return verdict;
      for (const [name, value] of Object.entries(verdict.headers)) {
        if (name.startsWith("x-middleware-request-"))
          headers[name.replace("x-middleware-request-", "")] = value;
        else if (name === "content-security-policy") added[name] = value;
      }
      headers["content-length"] = String(body.length);
    }
    const file = join(dir, "static", decodeURIComponent(pathname));
    if (statSync(file, { throwIfNoEntry: false })?.isFile()) {
      const type = TYPES[extname(file)] ?? "application/octet-stream";
      return { status: 200, headers: { ...added, "content-type": type }, body: readFileSync(file) };
    }
    const { page = "/_not-found" } = [...routes.staticRoutes, ...routes.dynamicRoutes].find(fits) ?? {};
    const name = handlers.includes(`${page}/route`) ? "routes" : "pages";
    const answer = await invoke(name, incoming, { ...headers, "x-matched-path": page }, body);
    if (Math.max(body.length, answer.body.length) > LARGEST_BODY)
      throw new Error(`${pathname} has too large a body.`);
    return { ...answer, headers: { ...added, ...answer.headers } };
  }

  const router = createServer({ keepAliveTimeout: 0 }, (incoming, outgoing) =>
    respond(incoming).then(
      ({ status, headers, body }) => outgoing.writeHead(status, headers).end(body),
      (error) => {
        output += `${error.stack}\n`;
        outgoing.writeHead(500).end();
      },
    ),
  );
  return {
    get url() {
      return `http://127.0.0.1:${router.address().port}`;
    },
    output: () => output,
    async startOver(settings) {
      await Promise.all(["pages", "routes", "proxy"].map((name) => startFunction(name, settings)));
      await once(router.listen(0, "127.0.0.1"), "listening");
    },
    async kill() {
      router.close();
      router.closeAllConnections();
      for (const { child } of functions.values()) child.kill("SIGKILL");
      await Promise.all([...functions.values()].map(({ exited }) => exited));
    },
  };
}
