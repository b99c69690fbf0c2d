import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { MiB, PROBE_BYTES, PROBE_MD5 } from "../../src/api/limits";
import { examine } from "../operations/examine";
import { archives, ignoresMd5, objectLock, refuse, refusesOnce } from "../stand-in/quirks";
import { commandFor, standInGallery } from "../stand-in/with-gallery";
import { md5Of, put } from "../test-gallery";
import { fixture, makeVideo, sha256 } from "../videos";

const isOriginal = ({ method, key }) => method === "PUT" && key.includes("/original.");

/** Sends a file that goes in one PUT and one that goes in parts, and finds both whole. */
async function expectBothUploaded(gallery) {
  const command = await commandFor(gallery);
  const videos = [
    await makeVideo(join(command.dir, "a.mp4"), MiB, "a"),
    await makeVideo(join(command.dir, "b.mp4"), 21 * MiB, "b"),
  ];
  expect(await command.run(["upload", "--url", gallery.url, "b.mp4"])).toMatchObject({ code: 0 });
  expect(await command.run(["upload", "--url", gallery.url, "a.mp4"])).toMatchObject({ code: 0 });
  const listed = await gallery.list();
  const digests = await Promise.all(listed.map(async ({ url }) => sha256((await fetch(url)).body)));
  expect(digests).toEqual(videos.map((video) => video.sha256));
  return listed;
}

test.each([
  ["R2's ClientDisconnect", refuse(400, "ClientDisconnect")],
  ["Backblaze's 401 for an expired URL", refuse(401, "UnauthorizedAccess", "Request has expired")],
  ["Garage's InvalidDigest", refuse(400, "InvalidDigest")],
])("an upload goes on after %s", async (_, answer) => {
  const gallery = await standInGallery(
    refusesOnce((request) => isOriginal(request) && !request.query.has("partNumber"), answer),
    refusesOnce(
      (request) => isOriginal(request) && request.query.has("partNumber") && request.headers["content-md5"],
      answer,
    ),
    // A part that leaves unhashed is sent again whatever its answer, so one is made to take the usual way.
    refusesOnce(
      (request) => isOriginal(request) && request.query.has("partNumber") && !request.headers["content-md5"],
      answer,
    ),
  );
  await expectBothUploaded(gallery);
  const refused = gallery.store.requests.filter(
    (each) => isOriginal(each) && each.headers["content-md5"] && each.status >= 400,
  );
  expect(refused).toHaveLength(2);
});

test("a bucket with Object Lock takes uploads, edits, links, deletions and the probe", async () => {
  const gallery = await standInGallery(objectLock);
  const [{ id }] = await expectBothUploaded(gallery);
  await gallery.ask("PATCH", `/api/files/${id}`, { title: "Locked" });
  await gallery.ask("POST", `/api/files/${id}/shares`, {});
  await gallery.ask("DELETE", `/api/files/${id}`);
  await gallery.ask("DELETE", `/api/trash/${id}`);
  const probe = await gallery.ask("POST", "/api/link-probe", { md5: PROBE_MD5 });
  expect((await put(probe.urls[0], Buffer.alloc(PROBE_BYTES), probe.headers)).status).toBe(200);
  expect((await examine(gallery)).failed).toEqual([]);
});

test.each([
  ["checks", [], true, "pass"],
  ["ignores", [ignoresMd5], false, "warn"],
])(
  "on a store that %s Content-MD5, doctor and every upload say so, after one trial",
  async (_, quirks, verified, status) => {
    const gallery = await standInGallery(...quirks);
    expect(await expectBothUploaded(gallery)).toMatchObject([{ verified }, { verified }]);
    expect(await gallery.upload("c.mp4", Buffer.from("c"), { md5: md5Of("c") })).toMatchObject({ verified });
    expect(
      gallery.store.requests.filter(({ method, key }) => method === "PUT" && key.endsWith("md5-trial")),
    ).toHaveLength(1);
    expect(await examine(gallery)).toMatchObject({ failed: [], checksums: { status } });
    expect((await gallery.keys()).filter((key) => key.includes("md5"))).toEqual([]);
  },
);

test("a scan says which videos are archived and is not stopped by them, and a download says so too", async () => {
  const gallery = await standInGallery(archives(/^old\//));
  const Body = await readFile(fixture("h264.mp4"));
  for (const Key of ["new/a.mp4", "old/b.mp4", "old/doubtful.mod"])
    await gallery.store.s3.putObject({ Bucket: gallery.store.bucket, Key, Body });
  const command = await commandFor(gallery);

  expect((await command.run(["scan"])).stdout).toMatch(/^Added 2 videos and dropped 0\. 1 video is archived/);
  const { code, stderr } = await command.run(["download", "--url", gallery.url, "--out", "saved"]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/b\.mp4.*is archived/)]);
  expect(await readFile(join(command.dir, "saved/a.mp4"))).toEqual(Body);
});
