import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "vitest";
import { MiB } from "@/api/limits";
import { openGallery } from "../gallery";
import { certificate } from "../proxy/certificate";
import { startProxy } from "../proxy/proxy";
import { fixture, makeVideo, sha256 } from "../videos";
import { test as base } from "./with-gallery";

/** A gallery that hands out HTTPS addresses of its store, and is itself served both ways. */
const test = base.extend({
  secure: async ({ gallery: { store } }, provide) => {
    const storeFront = await startProxy({ target: store.endpoint, tls: true });
    const gallery = await openGallery({ S3_PUBLIC_ENDPOINT: storeFront.url }, { store });
    const front = await startProxy({ target: gallery.url, tls: true });
    await provide({ plainUrl: gallery.url, front, storeFront });
    await Promise.all([front.close(), gallery.close(), storeFront.close()]);
  },
});

test("a video goes up in parts and comes back whole over HTTPS", async ({ secure, sandbox }) => {
  const video = await makeVideo(join(sandbox.dir, "film.mp4"), 22 * MiB);
  await writeFile(join(sandbox.dir, "authority.pem"), certificate.cert);
  for (const args of ["upload film.mp4", "download --out back"]) {
    const env = { NODE_EXTRA_CA_CERTS: "authority.pem" };
    const ended = await sandbox.run([...args.split(" "), "--url", secure.front.url], { env });
    expect(ended).toMatchObject({ code: 0 });
  }
  expect(await sha256(join(sandbox.dir, "back/film.mp4"))).toBe(video.sha256);
  expect(secure.storeFront.requests.some(({ url }) => url.includes("partNumber=2"))).toBe(true);
});

test("an untrusted certificate is named at once, be it the gallery's or the store's", async ({
  gallery,
  secure: { plainUrl, front, storeFront },
  sandbox,
}) => {
  await gallery.upload("stored.mp4");
  for (const [args, { port }] of [
    [["ls", "--url", front.url], front],
    [["upload", fixture("vp9.webm"), "--url", plainUrl], storeFront],
    [["download", "--url", plainUrl], storeFront],
  ]) {
    expect(await sandbox.run(args)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(`certificate of 127.0.0.1:${port} is not trusted.*NODE_EXTRA_CA_CERTS`),
    });
  }
});
