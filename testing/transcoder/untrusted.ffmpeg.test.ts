import { readFile } from "node:fs/promises";
import { expect } from "vitest";
import { retryFailed } from "../../src/transcoder/queue/retry-failed";
import { startProxy } from "../proxy/proxy";
import { fixture } from "../videos";
import { test } from "./studio";

const failed = (reason) => ({ status: "failed", reason: expect.stringMatching(reason) });

test("playlists and concat lists that pose as videos make it read nothing else", async ({ studio }) => {
  const bait = await startProxy({ target: studio.gallery.url });
  const body = await readFile(fixture("h264.ts"));
  bait.inject(() => ({ type: "answer", status: 200, body }));
  for (const target of [`${bait.url}/h264.ts`, fixture("h264.ts")]) {
    const playlist = `#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\n${target}\n#EXT-X-ENDLIST\n`;
    await studio.add("playlist.mp4", Buffer.from(playlist), { bare: true });
    await studio.add("list.avi", Buffer.from(`ffconcat version 1.0\nfile '${target}'\n`), { bare: true });
  }
  expect(await studio.transcode()).toMatchObject(Array(4).fill(failed("not a kind of video")));
  expect(bait.requests).toEqual([]);
  expect(JSON.stringify(studio.gallery.logs)).toContain("Format not on whitelist");
  expect(await studio.gallery.keys("bucketreel/assets/")).toEqual([]);
  await bait.close();
});

test.for([
  ["too many pixels", "mpeg4.avi", { pixels: 50_000 }, "megapixels"],
  ["too long a duration", "mpeg4.avi", { durationSeconds: 1 }, "longer than the limit"],
  ["no picture", "audio.m4a", {}, "no picture"],
])("a file with %s fails at once, and is still listed", async ([, name, limits, reason], { studio }) => {
  await studio.addFixture(name);
  await studio.transcode({ limits });
  expect(await studio.gallery.list()).toMatchObject([{ name, stream: failed(reason) }]);
  expect(await studio.gallery.keys("bucketreel/pending/")).toEqual([]);
});

test("a file that runs out of time is tried three times, and again only when asked", async ({ studio }) => {
  const id = await studio.addFixture("hevc.mp4");
  const statuses = [];
  for (let pass = 0; pass < 4; pass++) {
    const outcomes = await studio.transcode({ limits: { runSeconds: 0, secondsPerSecond: 0 } });
    statuses.push(outcomes[0]?.status);
  }
  expect(statuses).toEqual(["waiting", "waiting", "failed", undefined]);
  expect((await studio.file(id)).stream).toMatchObject(failed("took too long"));

  await retryFailed(studio.gallery.services);
  expect(await studio.transcode()).toMatchObject([{ id, status: "ready" }]);
});

test("a file whose frames can't be decoded is tried a bounded number of times", async ({ studio }) => {
  const bytes = await readFile(fixture("hevc.mp4"));
  await studio.add("noise.mp4", bytes.fill(0xff, bytes.indexOf("mdat") + 4));
  const limits = { attempts: 2 };
  expect(await studio.transcode({ limits })).toMatchObject([{ status: "waiting" }]);
  expect(await studio.transcode({ limits })).toMatchObject([failed("ffmpeg could not")]);
  expect(await studio.gallery.keys("bucketreel/assets/")).toEqual([]);
});
