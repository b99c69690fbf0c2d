import { generateKeyPairSync, randomBytes } from "node:crypto";
import { expect, onTestFinished, test, vi } from "vitest";
import { openGallery } from "../../../testing/gallery";
import { writeMasterPlaylist, writeMediaPlaylist } from "./playlists";
import { runsOfIndex } from "./runs";
import { copyKeys } from "../records/stream-index";
import { createServices } from "../services";
import { parseConfig } from "../settings/config";

const rendition = (name, segments) => ({ name, codec: "avc1.64001e", headerBytes: 700, segments });
const picture = (segments) => ({ ...rendition("video0", segments), width: 640, height: 360 });

async function openWithCopy(settings = {}, segments = [[100, 1]]) {
  const gallery = await openGallery(settings);
  onTestFinished(gallery.close);
  const { bucket, layout, records } = gallery.services;
  const { id } = await gallery.upload();
  const copy = "0123456789abcdef";
  const index = { video: [picture(segments)], audio: rendition("audio", [[10, 1]]) };
  await bucket.put(copyKeys(layout, id, copy).index, JSON.stringify(index));
  await records.edit(id, (record) => ({ ...record, stream: { status: "ready", copy } }));
  const read = (path, token) => gallery.call("GET", path, undefined, { token });
  return { gallery, id, read, folder: `/api/files/${id}/stream` };
}

test("BANDWIDTH is the peak of picture and sound together, and a short last segment does not set it", () => {
  const video = [
    picture([
      [1000, 4],
      [3000, 4],
      [400, 0.04],
    ]),
  ];
  const master = writeMasterPlaylist(
    runsOfIndex({ video, audio: rendition("audio", [[800, 8]]) }, { rendition: String }),
    String,
  );
  expect(master).toContain(":BANDWIDTH=6800,AVERAGE-BANDWIDTH=5179,RESOLUTION=640x360");
});

test.each([1, 720, 1440])("a day-long film in %i objects with URLs of 2 kB fits in 3 MB, whole", (count) => {
  const segments = Array(21_600 / count).fill([1000, 4]);
  const stretches = Array.from({ length: count }, (_, index) => ({
    url: `/${index}/`.padEnd(2000, "u"),
    headerBytes: index % 100 === 0 ? 700 : 0,
    segments,
  }));
  const playlist = writeMediaPlaylist(stretches);
  expect(playlist.length).toBeLessThan(3_000_000);
  const ends = stretches.map(({ headerBytes }) => headerBytes);
  let total = 0;
  for (const [, seconds, bytes, at, index] of playlist.matchAll(/INF:([\d.]+),\n.*:(\d+)@(\d+)\n\/(\d+)/g)) {
    expect(Number(at)).toBe(ends[index]);
    ends[index] += Number(bytes);
    total += Number(seconds);
  }
  expect(ends).toEqual(stretches.map(({ headerBytes }) => headerBytes + 1000 * segments.length));
  expect(total).toBe(86_400);
});

test("playlists follow the video's access rules, and carry a share link on to those that they name", async () => {
  const { gallery, id, read, folder } = await openWithCopy();
  expect((await read(`${folder}/master.m3u8`, null)).status).toBe(401);
  expect((await read(`${folder}/video1.m3u8`)).status).toBe(404);

  const share = (await gallery.call("POST", `/api/files/${id}/shares`, {})).body;
  const { stream } = (await read(`/api/files/${id}`, share.url.split("/").at(-1))).body;
  const paths = (await read(stream.url, null)).body.match(/\/api\/[^\s"]+/g);
  expect(paths).toHaveLength(2);
  for (const path of paths) expect((await read(path, null)).body).toContain("X-Amz-Signature");

  await gallery.call("DELETE", `/api/files/${id}/shares/${share.id}`);
  expect((await read(paths[0], null)).status).toBe(401);
  await gallery.call("DELETE", `/api/files/${id}`);
  expect((await read(`${folder}/video0.m3u8`)).status).toBe(404);
});

test("with CloudFront set up, segments come from there", async () => {
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const { read, folder } = await openWithCopy({
    CLOUDFRONT_URL: "https://cdn.test",
    CLOUDFRONT_KEY_PAIR_ID: "KEY",
    CLOUDFRONT_PRIVATE_KEY: privateKey.export({ type: "pkcs8", format: "pem" }),
  });
  expect((await read(`${folder}/audio.m3u8`)).body).toMatch(
    /^https:\/\/cdn\.test\/.*audio\.mp4\?.*Key-Pair-Id=KEY/m,
  );
});

test("a two-hour film's playlist is under 2 MB with a role's long URLs, and our player gets it in a type that is compressed", async () => {
  const segments = Array(1800).fill([1_234_567, 4.004]);
  const { gallery, folder } = await openWithCopy({}, segments);
  // The store knows no temporary keys, so they only sign the URLs.
  const role = { AWS_ACCESS_KEY_ID: "ASIAEXAMPLE", AWS_SESSION_TOKEN: randomBytes(900).toString("base64") };
  const { signer } = createServices(parseConfig({ ...gallery.env, ...role }), gallery.services.log);
  vi.spyOn(gallery.services.signer, "reader").mockImplementation((host) => signer.reader(host));
  const read = (headers) => gallery.call("GET", `${folder}/video0.m3u8`, undefined, { headers });
  const [theirs, ours] = [
    await read({}),
    await read({ "sec-fetch-site": "same-origin", "sec-fetch-dest": "empty" }),
  ];

  expect(theirs.body).toContain("X-Amz-Security-Token");
  expect(theirs.body.length).toBeLessThan(2_000_000);
  expect([theirs, ours].map(({ headers }) => headers.get("content-type"))).toEqual([
    "application/vnd.apple.mpegurl",
    "text/plain; charset=utf-8",
  ]);
});

test("a growing playlist of a long film joins later segments, and never changes what it has said", () => {
  const stretches = Array.from({ length: 600 }, (_, at) => ({
    url: `https://bucket.example/${at}`,
    headerBytes: at === 0 ? 700 : 0,
    segments: Array(7).fill([100, 4]),
  }));
  const entriesOf = (count) =>
    writeMediaPlaylist(stretches.slice(0, count), "growing").split("#EXTINF").slice(1);
  expect(entriesOf(600)).toHaveLength(129 * 7 + 471);
  for (const count of [1, 129, 130, 599])
    expect(entriesOf(600).join().startsWith(entriesOf(count).join())).toBe(true);
});
