import fc from "fast-check";
import { expect, test } from "vitest";
import { newCaptions } from "@/api/schemas/captions";
import { writeWebVtt } from "@/server/captions/webvtt";
import { findVideoFor, readCaptionName } from "./caption-names";
import { parseCaptions, readCaptionFile } from "./captions";
import { decodeText } from "./decode-text";

const CUES = [
  { start: 1, end: 2.5, text: "Grüße aus dem Café – “schön”\n<i>für 5 €</i>" },
  { start: 3661.007, end: 3662, text: "1984" },
];
const SRT = `1\n00:00:01,000 --> 00:00:02,500\n${CUES[0].text}\n\n2\n01:01:01,007 --> 01:01:02,000\n1984\n`;
const VTT = `WEBVTT\n\nNOTE a note\n\nfirst\n00:01.000 --> 00:02.500 line:0\n<v Host>${CUES[0].text}\n\nNOTE another\n\nsecond\n01:01:01.007 --> 01:01:02.000\n1984`;
const WINDOWS_1252 = { "–": "\x96", "“": "\x93", "”": "\x94", "€": "\x80" };

const savedAs = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a BOM": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16 big-endian": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16 with no BOM": (text) => Buffer.from(text, "utf16le"),
  "Windows-1252": (text) =>
    Buffer.from(
      text.replace(/[–“”€]/g, (char) => WINDOWS_1252[char]),
      "latin1",
    ),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "trailing spaces": (text) => Buffer.from(text.replaceAll("\n", " \n")),
};

test.each(Object.keys(savedAs))("SRT and WebVTT saved as %s give the same cues", async (form) => {
  for (const text of [SRT, VTT])
    expect((await readCaptionFile(new File([savedAs[form](text)], "talk.SRT"))).cues).toEqual(CUES);
});

test("Russian in Windows-1251 is read as Russian", () => {
  const words = "Привет, как твои дела? Сегодня очень хорошая погода, и мы идем гулять в парк.";
  const bytes = Array.from(
    `1\n00:00:01,000 --> 00:00:02,000\n${words}`,
    (char) => char.charCodeAt(0) - (char > "\x7f" ? 0x350 : 0),
  );
  expect(parseCaptions(decodeText(Uint8Array.from(bytes)))[0].text).toBe(words);
});

test("a stray byte in a UTF-8 file is read as Windows-1252, and spoils no other letter", () => {
  const bytes = Buffer.concat([Buffer.from(SRT.trim()), Buffer.of(0xe9)]);
  expect(parseCaptions(decodeText(bytes))).toEqual([CUES[0], { ...CUES[1], text: "1984é" }]);
});

test("a file that is not captions, or is too large, is refused with the reason", async () => {
  await expect(readCaptionFile(new File(["Buy milk"], "a.srt"))).rejects.toThrow(/no captions/);
  await expect(readCaptionFile(new File([SRT.padEnd(2 ** 20 + 1)], "a.srt"))).rejects.toThrow(/larger than/);
});

test("any bytes give cues that the API takes, and that survive being written as WebVTT", () => {
  const piece = fc.oneof(
    fc.constantFrom(
      "\n",
      "\n\n",
      "\r",
      "1",
      "-->",
      "<b>",
      "<",
      "&",
      "&lt;",
      "WEBVTT",
      "\n00:00:01,000 --> 00:00:02,000\n",
    ),
    fc.string({ unit: "grapheme", maxLength: 4 }),
  );
  const file = fc.oneof(
    fc.uint8Array(),
    fc.array(piece, { maxLength: 30 }).map((pieces) => Buffer.from(pieces.join(""))),
  );
  const holds = (bytes) => {
    const cues = parseCaptions(decodeText(bytes));
    if (cues.length === 0) return;
    expect(newCaptions.safeParse({ label: "A", cues }).error).toBeUndefined();
    const written = writeWebVtt(cues);
    expect(written.replace(/<\/?[ibu]>/g, "")).not.toContain("<");
    expect(written.match(/ --> /g)).toHaveLength(cues.length);
  };
  fc.assert(fc.property(file, holds), { seed: 1, numRuns: 3000 });
});

test("a caption file may have 1 MiB, and no more", async () => {
  const padded = (bytes) => new File([SRT, "\n".repeat(bytes - Buffer.byteLength(SRT))], "talk.srt");
  expect((await readCaptionFile(padded(2 ** 20))).cues).toEqual(CUES);
  await expect(readCaptionFile(padded(2 ** 20 + 1))).rejects.toThrow(/larger than 1(\.0)? MB/);
});

test("a caption file's name gives its language and its video", () => {
  expect(["talk.srt", "talk.de.srt", "talk.pt_br.forced.vtt", "v1.2.srt"].map(readCaptionName)).toEqual([
    { label: "Captions" },
    { label: "German", language: "de" },
    { label: "Brazilian Portuguese (forced)", language: "pt-BR" },
    { label: "Captions" },
  ]);
  const videos = ["talk.mp4", "talk.part2.MOV", "other/talk.mp4"].map((path) => ({ path }));
  const pathFor = (name) => findVideoFor(name, videos)?.path;
  expect(["Talk.de.srt", "talk.part2.srt", "other/talk.vtt", "talks.srt"].map(pathFor)).toEqual([
    ...videos.map(({ path }) => path),
    undefined,
  ]);
});
