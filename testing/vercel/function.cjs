// Runs one function of a build for Vercel, from the folder that it lies in, and tells its parent the port.
const { accessSync, constants } = require("node:fs");
const { createServer } = require("node:http");
const { basename, join } = require("node:path");

// Root may write to any folder.
if (process.getuid() === 0) process.setuid("nobody");
try {
  accessSync(__dirname, constants.W_OK);
  console.error("The function's folder is not read-only.");
  process.exit(1);
} catch {
  process.chdir(__dirname);
}

const waitUntil = (work) => void Promise.resolve(work).catch(console.error);
globalThis[Symbol.for("@next/request-context")] = { get: () => ({ waitUntil }) };

function serveApp() {
  const NextServer = require("next/dist/compiled/next-server/server.runtime.prod.js").default;
  const conf = require(join(__dirname, ".next/required-server-files.json")).config;
  return new NextServer({ conf, dir: ".", minimalMode: true, customServer: false }).getRequestHandler();
}

function serveProxy() {
  globalThis.AsyncLocalStorage = require("node:async_hooks").AsyncLocalStorage;
  const loading = require(join(__dirname, ".next/server/middleware.js"));
  return async ({ url, method, headers }, outgoing) => {
    const request = new Request(`http://${headers.host}${url}`, { method, headers });
    const answer = await (await loading).handler(request, { waitUntil });
    outgoing.writeHead(answer.status, Object.fromEntries(answer.headers)).end(await answer.text());
  };
}

const server = createServer(
  { keepAliveTimeout: 0 },
  basename(__dirname) === "proxy" ? serveProxy() : serveApp(),
);
server.listen(0, "127.0.0.1", () => process.send(server.address().port));
process.on("disconnect", () => process.exit());
