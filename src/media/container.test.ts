import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { fixture } from "../../testing/videos";
import { identifyVideo } from "./container";
import { HEAD_BYTES } from "./container-bytes";

const load = (name) => readFile(fixture(name));
const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));
const noise = (length) => createHash("shake256", { outputLength: length }).digest();

/** Gives the extension or the refusal, and adds the length of each read to `reads`. */
async function judge(bytes, reads = []) {
  const { container, refusal } = await identifyVideo(async (start, end) => {
    reads.push(end - start);
    return bytes.subarray(start, end);
  });
  return container?.extension ?? refusal;
}

test.each([
  "h264.mp4",
  "h264.mov",
  "h264.m4v",
  "h264.mkv",
  "vp9.webm",
  "mpeg4.avi",
  "h264.ts",
  "h264.mts",
  "mpeg1.mpg",
  "h263.3gp",
  "wmv2.wmv",
  "h264.flv",
  "theora.ogv",
])("%s is known by its content, from two small reads at most", async (name) => {
  const reads = [];
  expect(await judge(await load(name), reads)).toBe(name.split(".")[1].replace("mts", "ts"));
  expect(reads.reduce((sum, each) => sum + each)).toBeLessThanOrEqual(2 * HEAD_BYTES);
});

test.each([
  ["h264.ts", "ts", 1],
  ["h264.mts", "ts", 1],
  ["mpeg1.mpg", "mpg", 7],
])("%s is known when cut at any byte", async (name, extension, step) => {
  const bytes = await load(name);
  for (let cut = 1; cut < 300 * step; cut += step)
    expect(await judge(bytes.subarray(cut)), `at ${cut}`).toBe(extension);
});

test.each([
  ["zeros", Buffer.alloc(300_001)],
  ["an erased flash card's padding", Buffer.alloc(20_000, 0xff)],
  ["noise", noise(50_000)],
  ["a server's headers", "HTTP/1.1 200 OK\r\n\r\n"],
])("a stream is found behind %s", async (_, junk) => {
  expect(await judge(bytesOf(junk, await load("h264.ts")))).toBe("ts");
  expect(await judge(bytesOf(junk, await load("mpeg1.mpg")))).toBe("mpg");
});

test.each(["XAVC", "MSNV", "avc1", "M4A ", "\0\0\0\0"])(
  "an MP4 of the brand %j is a video",
  async (brand) => {
    expect(await judge((await load("h264.mp4")).fill(brand, 8, 12))).toBe("mp4");
  },
);

test.each(["wide", "skip", "pnot"])("QuickTime may begin with %s", async (box) => {
  expect(await judge((await load("h264.mov")).fill(box, 4, 8))).toBe("mov");
});

test("a container that is cut off before its tracks is given the benefit of the doubt", async () => {
  for (const name of ["h264.mp4", "h264.mkv", "wmv2.wmv", "theora.ogv", "mpeg4.avi"])
    expect(await judge((await load(name)).subarray(0, 30))).toBe(name.split(".")[1]);
});

test("sound alone is refused as that", async () => {
  for (const name of ["audio.m4a", "audio.ogg"])
    expect(await judge(await load(name))).toMatch(/sound but no picture/);
});

test.each([
  ["a playlist", "#EXTM3U\n#EXTINF:2,\na.ts\n"],
  ["a playlist", "ffconcat version 1.0\nfile a.mp4\n"],
  ["a playlist", "file 'a.mp4'\n"],
  ["a playlist", '<ASX version="3.0"><entry/></ASX>'],
  ["a playlist", '<?xml version="1.0"?>\n<MPD></MPD>'],
  ["a picture (HEIC)", "\0\0\0\x18ftypheic\0\0\0\0mif1heic"],
  ["a picture (AVIF)", "\0\0\0\x18ftypavis\0\0\0\0avifmsf1"],
  ["a picture (CR3)", "\0\0\0\x18ftypcrx \0\0\0\x01crx isom"],
  ["text", 'import { a } from "./a";\n'.repeat(999)],
  ["text", "The free software"],
  ["text", "G".repeat(9999)],
  ["text", `G${"a".repeat(187)}G${"b".repeat(999)}`],
])("%s is refused as that: %#", async (what, text) =>
  expect(await judge(bytesOf(text))).toBe(`It is ${what}, not a video.`),
);

test("noise, zeros and an archive of a recording are no videos", async () => {
  const zip = bytesOf("PK\x03\x04", Buffer.alloc(26), await load("h264.ts"));
  for (const bytes of [noise(2 ** 21), Buffer.alloc(2 ** 21), zip])
    expect(await judge(bytes)).toMatch(/not a video/);
});

test("a photo is refused from its head, even with a clip after it", async () => {
  const reads = [];
  const photo = bytesOf("\xff\xd8\xff\xe0", noise(20_000), await load("h264.ts"));
  expect(await judge(photo, reads)).toBe("It is a picture (JPG), not a video.");
  expect(reads).toEqual([HEAD_BYTES]);
});

const byLines = (text) => `${text.replace(/\r\n|\r|\n/g, "\r\n")}\r\n`;
/** What PowerShell makes of bytes, by its release and the console's code page. */
const TEXT_PIPES = {
  "UTF-8": (bytes) => Buffer.from(byLines(bytes.toString())),
  "UTF-8 with a BOM": (bytes) => Buffer.from(`\ufeff${byLines(bytes.toString())}`),
  "a code page, then UTF-8": (bytes) => Buffer.from(byLines(new TextDecoder("ibm866").decode(bytes))),
  "a code page, then ASCII": (bytes) =>
    Buffer.from(byLines(bytes.toString("latin1")).replace(/[^\0-\x7f]/g, "?")),
  "a code page, then UTF-16": (bytes) => Buffer.from(`\ufeff${byLines(bytes.toString("latin1"))}`, "utf16le"),
  "one code page both ways": (bytes) => Buffer.from(byLines(bytes.toString("latin1")), "latin1"),
};

test.each(Object.entries(TEXT_PIPES))("a video that went through %s is refused for that", async (_, pipe) => {
  for (const name of ["h264.mp4", "h264.mov", "h264.mkv", "vp9.webm", "mpeg4.avi", "h264.ts", "h264.flv"])
    expect(await judge(pipe(await load(name))), name).toMatch(/turned into text/);
});

test("videos that begin with much text, padding or a flat picture are not taken for that", async () => {
  const mp4 = await load("h264.mp4");
  function withBox(content) {
    const box = Buffer.concat([bytesOf("\0\0\0\0free"), content]);
    box.writeUInt32BE(box.length);
    return Buffer.concat([mp4.subarray(0, 32), box, mp4.subarray(32)]);
  }
  expect(await judge(withBox(Buffer.alloc(0x200000)))).toBe("mp4");
  expect(await judge(withBox(Buffer.alloc(0x4000, "旅行?\r\n")))).toBe("mp4");
  expect(await judge(bytesOf("YUV4MPEG2 W64 H64 Cmono\nFRAME\n", "?".repeat(4096)))).toBe("y4m");
});
