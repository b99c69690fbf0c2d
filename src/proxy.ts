import { type NextRequest, NextResponse } from "next/server";
import { PAGE_PATH_HEADER } from "@/server/access/return-path";
import { contentSecurityPolicy } from "@/server/http/security-policy";
import { getInstance } from "@/server/instance";

/** Gives each page its Content-Security-Policy and its own address. It guards no video: pages and routes each do that themselves. */
export function proxy(request: NextRequest) {
  const settings = getInstance().services?.config;
  // A build for Vercel holds ffmpeg's WebAssembly as static files, which no route could refuse.
  if (request.nextUrl.pathname.startsWith("/ffmpeg/"))
    return settings?.BROWSER_COPIES === "on"
      ? NextResponse.next()
      : new NextResponse("Not found", { status: 404, headers: { "Cache-Control": "no-store" } });

  const policy = contentSecurityPolicy({
    config: settings,
    appHost: /^(\[[\w:]+\]|[\w.-]+)/.exec(request.headers.get("host") ?? "")?.[0] ?? "localhost",
    nonce: btoa(crypto.randomUUID()),
    development: process.env.NODE_ENV === "development",
  });
  const framable = request.nextUrl.pathname.startsWith("/embed/");
  const header = framable ? policy.replace("frame-ancestors 'none'", "frame-ancestors *") : policy;

  // Next.js takes the nonce for its scripts from the request's copy.
  const headers = new Headers(request.headers);
  headers.set("Content-Security-Policy", header);
  headers.set(PAGE_PATH_HEADER, request.nextUrl.pathname + request.nextUrl.search);
  return NextResponse.next({ request: { headers }, headers: { "Content-Security-Policy": header } });
}

export const config = {
  matcher: "/((?!api/|_next/|icon.svg|icon-\\d+.png|manifest.webmanifest|robots.txt).*)",
};
