import { once } from "node:events";
import { createServer, request as httpRequest } from "node:http";
import { buffer } from "node:stream/consumers";
import { openEmbeddedStore } from "../store";

/**
 * An embedded store behind a server that plays another store's behaviour. It is used as `openStore`'s result is.
 * Each of `quirks` gets a request and `next`, which passes it on, and gives the answer. The list may be changed.
 */
export async function openStandIn(...quirks) {
  const store = await openEmbeddedStore();
  const requests = [];

  async function forward({ method, url, headers, body }) {
    const outgoing = httpRequest(store.endpoint + url, { method, headers, agent: false }).end(body);
    const [answer] = await once(outgoing, "response");
    return { status: answer.statusCode, headers: answer.headers, body: await buffer(answer) };
  }

  async function serve(incoming, outgoing) {
    const { method, url, headers } = incoming;
    const { pathname, searchParams: query } = new URL(url, store.endpoint);
    const key = decodeURIComponent(pathname.split("/").slice(2).join("/"));
    const request = { method, url, headers, key, query, body: await buffer(incoming), store };
    const chain = [...quirks];
    const pass = async (at) =>
      at < chain.length ? chain[at](request, () => pass(at + 1)) : forward(request);
    const answer = await pass(0);
    requests.push({ method, key, query, headers, status: answer.status });
    const answerHeaders = { ...answer.headers };
    delete answerHeaders.connection;
    delete answerHeaders["transfer-encoding"];
    if (method !== "HEAD") answerHeaders["content-length"] = Buffer.byteLength(answer.body);
    outgoing.writeHead(answer.status, answerHeaders).end(answer.body);
  }

  const server = createServer({ keepAliveTimeout: 0 }, (incoming, outgoing) =>
    serve(incoming, outgoing).catch(() => outgoing.destroy()),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  const endpoint = `http://127.0.0.1:${server.address().port}`;
  return {
    ...store,
    endpoint,
    env: { ...store.env, AWS_ENDPOINT_URL_S3: endpoint },
    quirks,
    requests,
    async close() {
      server.close();
      server.closeAllConnections();
      await store.close();
    },
  };
}
