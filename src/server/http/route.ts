import {
  type BodyOf,
  type EndpointName,
  endpoints,
  type ParamsOf,
  type QueryOf,
  type ResponseOf,
} from "@/api/endpoints";
import type { Endpoint } from "@/api/endpoints/endpoint";
import { ApiError } from "@/api/errors";
import { withoutStoreQuote } from "@/api/store-errors";
import { assertCan, can } from "../access/can";
import type { Context } from "../access/context";
import { identify } from "../access/identify";
import { getInstance } from "../instance";
import type { Services } from "../services";
import { parseInput, readJson } from "./parse-input";
import { assertSameOrigin } from "../access/request-origin";

interface Input<N extends EndpointName> {
  params: ParamsOf<N>;
  query: QueryOf<N>;
  body: BodyOf<N>;
  requestHeaders: Headers;
  responseHeaders: Headers;
}

/** An endpoint whose answer has no fields needs no result. */
type Result<N extends EndpointName> =
  Record<string, never> extends ResponseOf<N> ? ResponseOf<N> | void : ResponseOf<N>;
type Handler<N extends EndpointName> = (
  context: Services & Context,
  input: Input<N>,
) => Result<N> | Promise<Result<N>>;

/**
 * The wrapper round every route handler: it identifies the caller, denies what the endpoint's entry does
 * not allow, parses the input and turns failures into answers.
 */
export function route<N extends EndpointName>(name: N, handler: Handler<N>) {
  const endpoint: Endpoint = endpoints[name];

  async function respond(services: Services, request: Request, params: ParamsOf<N>): Promise<Response> {
    const responseHeaders = new Headers({ "Cache-Control": "no-store" });
    const { searchParams } = new URL(request.url);
    let mayQuoteStore = false;
    try {
      const context = await identify(
        services,
        request.headers,
        searchParams.get("link"),
        searchParams.get("pass"),
      );
      mayQuoteStore = can(context.caller, "upload") || can(context.caller, "sweep");
      if (!name.startsWith("GET ")) assertSameOrigin(request.headers, services.config);
      assertCan(context.caller, endpoint.needs, { id: (params as { id?: string }).id });

      const search = [...searchParams].filter(([, value]) => value !== "");
      const input = {
        params,
        query: endpoint.query && parseInput(endpoint.query, Object.fromEntries(search)),
        body: endpoint.body && parseInput(endpoint.body, await readJson(request)),
        requestHeaders: request.headers,
        responseHeaders,
      } as Input<N>;
      const result = (await handler(context, input)) ?? {};
      if (!endpoint.contentType) return Response.json(result, { headers: responseHeaders });
      if (!responseHeaders.has("Content-Type")) responseHeaders.set("Content-Type", endpoint.contentType);
      return new Response(result as BodyInit, { headers: responseHeaders });
    } catch (error) {
      const failure = error instanceof ApiError ? error : new ApiError("internal");
      if (failure.code === "index_not_ready") responseHeaders.set("Retry-After", "3");
      else if (failure.status >= 500) services.log.error({ endpoint: name, error }, "request failed");
      if (failure.status === 429) responseHeaders.set("Retry-After", "60");
      const shown = mayQuoteStore ? failure : new ApiError(failure.code, withoutStoreQuote(failure.message));
      return Response.json(shown, { status: failure.status, headers: responseHeaders });
    }
  }

  function answer(services: Services, request: Request, params: ParamsOf<N>): Promise<Response> {
    return services.ledger.track(name, () => respond(services, request, params));
  }

  async function nextHandler(request: Request, segment: { params: Promise<unknown> }): Promise<Response> {
    const { services, problems } = getInstance();
    if (services) return answer(services, request, ((await segment.params) ?? {}) as ParamsOf<N>);
    const failure = new ApiError("not_configured", `The gallery is not set up yet. ${problems.join(" ")}`);
    return Response.json(failure, { status: failure.status });
  }

  // These let a test check each route file against the table, and serve it with services of its own.
  return Object.assign(nextHandler, { endpoint: name, answer });
}
