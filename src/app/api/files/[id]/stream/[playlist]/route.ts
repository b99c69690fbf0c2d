import { route } from "@/server/http/route";
import { readPlaylist } from "@/server/copies/read-playlist";

/**
 * A playlist repeats a signed URL for each segment, so it compresses very well. Neither Next.js nor Vercel compresses
 * HLS's own type, and a route can't send gzip itself. So the player's scripts get it as text, and all others as HLS.
 */
export const GET = route(
  "GET /api/files/{id}/stream/{playlist}",
  async (context, { params, requestHeaders, responseHeaders }) => {
    const playlist = await readPlaylist(context, params.id, params.playlist);
    const isOurScript =
      requestHeaders.get("sec-fetch-site") === "same-origin" &&
      requestHeaders.get("sec-fetch-dest") === "empty";
    if (isOurScript) responseHeaders.set("Content-Type", "text/plain; charset=utf-8");
    return playlist;
  },
);
