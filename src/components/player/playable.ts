import type { VideoFile } from "@/api/schemas/files";
import { UNDECODABLE } from "@/api/codecs";
import { isArchived, refusalIn } from "@/api/store-errors";

/** What the player needs of a video. A local file has little more than a URL. */
export type Playable = Pick<VideoFile, "url" | "title"> &
  Partial<
    Pick<
      VideoFile,
      | "id"
      | "posterUrl"
      | "storyboard"
      | "duration"
      | "videoCodec"
      | "audioCodec"
      | "captions"
      | "stream"
      | "size"
      | "arriving"
      | "lightCopy"
      | "originalWithheld"
      | "urlsExpireIn"
    >
  >;

export type Problem = "picture" | "sound" | "network" | "archived";

const CODEC_NAMES: Record<string, string> = {
  h264: "H.264",
  h263: "H.263",
  ac3: "AC-3",
  eac3: "E-AC-3",
  opus: "Opus",
  vorbis: "Vorbis",
  mpeg4: "MPEG-4",
  [UNDECODABLE]: "a rare format",
};

export function nameCodec(codec: string): string {
  return CODEC_NAMES[codec] ?? (codec.startsWith("pcm") ? "PCM" : codec.toUpperCase());
}

/** Sound that some browsers drop without a word, by the type that they answer for. */
const DOUBTFUL_SOUND: Record<string, string> = { ac3: "ac-3", eac3: "ec-3", dts: "dtsc" };

/** Whether the video has sound that this browser is not playing. No error ever says so. */
export function isSoundLost(
  element: HTMLVideoElement & { webkitAudioDecodedByteCount?: number; mozHasAudio?: boolean },
  codec?: string | null,
): boolean {
  if (!codec) return false;
  const type = DOUBTFUL_SOUND[codec];
  if (type && !element.canPlayType(`audio/mp4; codecs="${type}"`)) return true;
  // Chromium counts the place that a new source is to start at as played, before it has decoded anything.
  if (element.seeking || element.readyState < element.HAVE_FUTURE_DATA) return false;
  const hasPlayed = element.played.length > 0 && element.played.end(0) - element.played.start(0) > 1;
  return hasPlayed && (element.webkitAudioDecodedByteCount === 0 || element.mozHasAudio === false);
}

/** A media element gives one and the same error for a format that it lacks and a file that it can't fetch. */
export async function tryFetching(url: string): Promise<"fetched" | "archived" | "failed"> {
  if (url.startsWith("blob:")) return "fetched";
  const tryWith = async (init: RequestInit) => {
    const request = new AbortController();
    const answer = await fetch(url, { ...init, cache: "no-store", signal: request.signal });
    if (answer.status === 403 && isArchived(refusalIn(403, await answer.text()))) return "archived";
    request.abort();
    return answer.ok || answer.type === "opaque" ? "fetched" : "failed";
  };
  return tryWith({ headers: { Range: "bytes=0-0" } })
    .catch(() => tryWith({ mode: "no-cors" }))
    .catch(() => "failed");
}

const PICTURE_TYPES: Record<string, string> = {
  h264: "avc1.42E01E",
  hevc: "hvc1.1.6.L93.B0",
  vp9: "vp09.00.10.08",
  av1: "av01.0.04M.08",
};

/** Whether the original is worth offering. If it is and then fails, the copy takes over again. */
export function mayPlay({ url, videoCodec }: Playable): boolean {
  if (!/\.(mp4|m4v|mov|mkv|webm)\?/i.test(url)) return false;
  const type = PICTURE_TYPES[videoCodec ?? ""];
  return (
    videoCodec === "vp8" ||
    Boolean(type && document.createElement("video").canPlayType(`video/mp4; codecs="${type}"`))
  );
}
