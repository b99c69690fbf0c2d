import { limits } from "@/api/limits";
import type { Cue, NewCaptions } from "@/api/schemas/captions";
import { formatBytes } from "@/api/units";
import { readCaptionName } from "./caption-names";
import { decodeText } from "./decode-text";

const TIME = String.raw`(?:(\d+):)?(\d{1,2}):(\d{1,2})(?:[.,:](\d{1,3}))?`;
const TIMING = new RegExp(String.raw`^\s*${TIME}\s*-{1,3}>\s*${TIME}`);
/** Styling that we drop: SRT's fonts and positions, and WebVTT's voices, classes and karaoke times. */
const STYLING = /<\/?(?:font|c|v|lang|ruby|rt)(?:[ .][^>]*)?>|<[\d:.]{9,}>|\{\\[^}]*\}/gi;
const ENTITIES: Record<string, string> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  nbsp: "\u00a0",
  lrm: "\u200e",
  rlm: "\u200f",
};

/** Reads an SRT or WebVTT file. It throws an error that says what is wrong with any other. */
export async function readCaptionFile(file: File): Promise<NewCaptions> {
  if (file.size > limits.captionFileBytes) {
    throw new Error(
      `It is larger than ${formatBytes(limits.captionFileBytes)}, the most that a caption file may be.`,
    );
  }
  const { label, language } = readCaptionName(file.name);
  const cues = parseCaptions(decodeText(new Uint8Array(await file.arrayBuffer())));
  if (cues.length === 0) throw new Error("It has no captions in it. Only SRT and WebVTT files can be read.");
  return { label, language, cues };
}

/** Lenient, as players are: it goes by the timing lines, whatever numbers or blank lines lie between them. */
export function parseCaptions(text: string): Cue[] {
  const lines = text.replace(/[\0\x1a\ufeff]/g, "").split(/\r*\n|\r/);
  const isVtt = /^\s*WEBVTT/i.test(text);
  const timings = lines.flatMap((line, index) => {
    const match = TIMING.exec(line);
    return match ? [{ index, start: toSeconds(match.slice(1, 5)), end: toSeconds(match.slice(5, 9)) }] : [];
  });
  return timings.flatMap(({ index, start, end }, nth) => {
    const next = timings[nth + 1];
    const body = lines
      .slice(index + 1, next?.index)
      .join("\n")
      .replace(/[^\S\n]+$/gm, "");
    const cueText = clean(
      isVtt ? withoutVttTail(body, Boolean(next)) : next ? body.replace(/(^|\n)\s*\d+\s*$/, "") : body,
      isVtt,
    );
    return cueText ? [{ start, end, text: cueText }] : [];
  });
}

/** What follows a cue's text is notes, styles and the name of the next cue. */
function withoutVttTail(body: string, hasNext: boolean): string {
  const unnamed = hasNext ? body.replace(/\n\n[^\n]+$/, "") : body;
  return unnamed.replace(/\n\n(NOTE|STYLE|REGION)\b.*/s, "");
}

function toSeconds([hours = "0", minutes, seconds, fraction = "0"]: (string | undefined)[]): number {
  return (
    (((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 +
      Number(fraction.padEnd(3, "0"))) /
    1000
  );
}

function clean(text: string, isVtt: boolean): string {
  const bare = text.replace(STYLING, "").replace(/<\/?[IBU]>/g, (tag) => tag.toLowerCase());
  const plain = isVtt
    ? bare.replace(
        /&(\w+);/g,
        (entity, name: string) => (Object.hasOwn(ENTITIES, name) && ENTITIES[name]) || entity,
      )
    : bare;
  return plain
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean)
    .join("\n")
    .normalize();
}
