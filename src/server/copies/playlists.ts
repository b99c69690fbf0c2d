import type { Segment } from "../records/stream-index";
import type { Runs, Stretch } from "./runs";

/** Before compression, which not every client takes. Vercel refuses an answer of over 4.5 MB. */
const PLAYLIST_BYTES = 2_000_000;
const TAG_BYTES = 64;
/** An hour of a copy that was encoded. */
const UNJOINED_SEGMENTS = 900;
const HEAD = ["#EXTM3U", "#EXT-X-VERSION:7", "#EXT-X-INDEPENDENT-SEGMENTS"];

/** A playlist has no way to escape these, and `{$` would begin a variable. */
const quoted = (text: string) =>
  `"${text
    .replaceAll('"', "”")
    .replaceAll("{$", "{ $")
    .replace(/[\p{Cc}\u2028\u2029]/gu, " ")}"`;

export function writeMasterPlaylist({ pictures, sounds }: Runs, pathOf: (name: string) => string): string {
  const [audio] = sounds;
  const lines = [...HEAD];
  for (const sound of sounds) {
    const attributes = [
      'TYPE=AUDIO,GROUP-ID="sound"',
      `NAME=${quoted(sound.label ?? "Sound")}`,
      ...(sound.language ? [`LANGUAGE=${quoted(sound.language)}`] : []),
      // Left to choose by its user's language, a player might take a silent track or a commentary.
      sound === audio ? "DEFAULT=YES,AUTOSELECT=YES" : "DEFAULT=NO,AUTOSELECT=NO",
      `URI="${pathOf(sound.name)}"`,
    ];
    lines.push(`#EXT-X-MEDIA:${attributes.join(",")}`);
  }
  for (const picture of pictures) {
    const played = audio ? [picture, audio] : [picture];
    const total = (rateOf: (segments: Segment[]) => number) =>
      Math.ceil(played.reduce((sum, { stretches }) => sum + rateOf(segmentsOf(stretches)), 0));
    const attributes = [
      `BANDWIDTH=${total(peakRate)}`,
      `AVERAGE-BANDWIDTH=${total(averageRate)}`,
      `RESOLUTION=${picture.width}x${picture.height}`,
      `CODECS="${played.map(({ codec }) => codec).join(",")}"`,
      ...(audio ? ['AUDIO="sound"'] : []),
    ];
    lines.push(`#EXT-X-STREAM-INF:${attributes.join(",")}`, pathOf(picture.name));
  }
  return `${lines.join("\n")}\n`;
}

/** Of a copy that is played while it is being made. */
export type Growth = "growing" | "ended";

type SignedStretch = Omit<Stretch, "key"> & { url: string };

/**
 * A new header gets no EXT-X-DISCONTINUITY. The clock and the tracks run on unbroken, and a discontinuity would
 * have to fall at the same moment in every rendition, which the ends of their pieces don't.
 */
export function writeMediaPlaylist(stored: SignedStretch[], growth?: Growth): string {
  const stretches = growth ? joinAsItGrows(stored) : joinToFit(stored);
  const lines = [
    ...HEAD,
    `#EXT-X-TARGETDURATION:${targetDuration(segmentsOf(stretches))}`,
    // Left to itself, a player begins a growing playlist near its end.
    ...(growth ? ["#EXT-X-PLAYLIST-TYPE:EVENT", "#EXT-X-START:TIME-OFFSET=0"] : ["#EXT-X-PLAYLIST-TYPE:VOD"]),
  ];
  for (const { url, headerBytes, segments } of stretches) {
    if (headerBytes > 0) lines.push(`#EXT-X-MAP:URI="${url}",BYTERANGE="${headerBytes}@0"`);
    let offset = headerBytes;
    for (const [bytes, seconds] of segments) {
      lines.push(`#EXTINF:${seconds.toFixed(6)},`, `#EXT-X-BYTERANGE:${bytes}@${offset}`, url);
      offset += bytes;
    }
  }
  if (growth !== "growing") lines.push("#EXT-X-ENDLIST");
  return `${lines.join("\n")}\n`;
}

/** Every segment repeats a URL, so a long film with long URLs gets fewer and longer segments. None spans two objects. */
function joinToFit(stretches: SignedStretch[]): SignedStretch[] {
  const longestUrl = Math.max(...stretches.map(({ url }) => url.length));
  // Rounded up, so that a few characters more in one rendition's URL don't cut it differently.
  const entryBytes = Math.ceil((longestUrl + TAG_BYTES) / 512) * 512;
  const room = PLAYLIST_BYTES / entryBytes - stretches.filter(({ headerBytes }) => headerBytes > 0).length;
  const counts = stretches.map(({ segments }) => segments.length);
  const entriesAt = (size: number) => counts.reduce((sum, count) => sum + Math.ceil(count / size), 0);
  let size = 1;
  while (entriesAt(size) > Math.max(room, stretches.length)) size++;
  return stretches.map(({ segments, ...rest }) => ({
    ...rest,
    segments: Array.from({ length: Math.ceil(segments.length / size) }, (_, index) =>
      join(segments.slice(index * size, (index + 1) * size)),
    ),
  }));
}

/** What a player has read must never change, so only the pieces after the first `UNJOINED_SEGMENTS` are joined, each into one. */
function joinAsItGrows(stretches: SignedStretch[]): SignedStretch[] {
  let before = 0;
  return stretches.map(({ segments, ...rest }) => {
    const isJoined = before >= UNJOINED_SEGMENTS;
    before += segments.length;
    return { ...rest, segments: isJoined ? [join(segments)] : segments };
  });
}

function segmentsOf(stretches: Pick<Stretch, "segments">[]): Segment[] {
  return stretches.flatMap(({ segments }) => segments);
}

function join(segments: Segment[]): Segment {
  return segments.reduce((sum, [bytes, seconds]) => [sum[0] + bytes, sum[1] + seconds], [0, 0]);
}

function targetDuration(segments: Segment[]): number {
  return segments.reduce((longest, [, seconds]) => Math.max(longest, Math.round(seconds)), 1);
}

function averageRate(segments: Segment[]): number {
  const [bytes, seconds] = join(segments);
  return (bytes * 8) / seconds;
}

/** RFC 8216 measures the peak over runs of segments that last at least half the target duration. */
function peakRate(segments: Segment[]): number {
  const shortest = targetDuration(segments) / 2;
  let peak = averageRate(segments);
  let run: Segment = [0, 0];
  let start = 0;
  for (const segment of segments) {
    run = join([run, segment]);
    while (run[1] >= shortest) {
      peak = Math.max(peak, averageRate([run]));
      const [bytes, seconds] = segments[start++] ?? run;
      run = [run[0] - bytes, run[1] - seconds];
    }
  }
  return peak;
}
