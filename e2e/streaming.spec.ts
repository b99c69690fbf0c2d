import { readFile } from "node:fs/promises";
import { picture, tone } from "../testing/clips";
import { fixture } from "../testing/videos";
import { expect, expectPlaying, open, test } from "./fixtures";
import { transcode, uploadAvi } from "./transcoding-steps";

const read = (page, name) => page.locator("video").evaluate((element, name) => element[name], name);
const heightAt = (page, seconds) =>
  page.locator("video").evaluate(async (element, currentTime) => {
    element.pause();
    element.currentTime = currentTime;
    await new Promise((resolve) => element.addEventListener("seeked", resolve, { once: true }));
    return element.videoHeight;
  }, seconds);
const quality = (page) => page.getByLabel("Quality");

test("an AVI plays through its copy, at the quality chosen @ffmpeg", async ({
  signedIn: owner,
  site,
  files,
}) => {
  const id = await uploadAvi(site, files, `${picture(3, "854x480")} ${tone(3)}`);
  await transcode(site);
  await owner.goto(`${site.url}/v/${id}`);
  await expectPlaying(owner);
  expect(await read(owner, "webkitAudioDecodedByteCount")).toBeGreaterThan(0);
  await expect(quality(owner).locator("option")).toHaveText(["Auto", "480p", "360p"]);
  for (const height of [480, 360]) {
    await owner.locator("media-controller").hover();
    await quality(owner).selectOption(`${height}p`, { force: true });
    // At both ends, since Auto starts light and then climbs.
    for (const seconds of [0.2, 2.5]) await expect.poll(() => heightAt(owner, seconds)).toBe(height);
    await expectPlaying(owner);
  }
});

test("where hls.js can't be fetched, the page stays and the original plays @ffmpeg @long", async ({
  owner,
  site,
}) => {
  const id = await site.upload("clip.webm", await readFile(fixture("vp9.webm")));
  await transcode(site);
  let refusals = 0;
  await owner.route("**/_next/static/chunks/*.js", async (route) => {
    const response = await route.fetch();
    if (!(await response.text()).includes("manifestLoadError")) return route.fulfill({ response });
    refusals++;
    return route.abort();
  });
  await open(owner, `${site.url}/v/${id}`);
  await expectPlaying(owner);
  await expect(quality(owner)).toHaveValue("original");
  expect(refusals).toBeGreaterThan(0);
  await owner.unrouteAll({ behavior: "ignoreErrors" });
});

test("an HEVC clip plays for the holder of a share link @ffmpeg", async ({ stranger, site }) => {
  const id = await site.upload("phone.mp4", await readFile(fixture("hevc.mp4")));
  await transcode(site);
  await stranger.goto((await site.ask("POST", `/api/files/${id}/shares`, {})).url);
  await expectPlaying(stranger);
  await expect(quality(stranger).locator("option")).toContainText(["Auto", "180p"]);
  expect(site.proxy.requests.some(({ url }) => url.includes("/video0.mp4"))).toBe(true);
});

test("a clip of two frames plays to its end @ffmpeg", async ({ signedIn: owner, site, files }) => {
  const id = await uploadAvi(site, files, `${picture(0.06, "64x64", 30)} ${tone(0.1)}`);
  await transcode(site);
  await owner.goto(`${site.url}/v/${id}`);
  await expect.poll(() => read(owner, "readyState")).toBeGreaterThan(1);
  await owner.locator("video").evaluate((element) => void element.play());
  await expect.poll(() => read(owner, "ended")).toBe(true);
});

test.describe("with URLs that last four seconds", () => {
  test.use({ settings: { S3_URL_TTL: "4" } });

  test("a longer film plays to its end @ffmpeg @long", async ({ signedIn: owner, site, files }) => {
    const id = await uploadAvi(site, files, `${picture(20, "64x64", 5)} ${tone(20)}`);
    await transcode(site);
    // A player would otherwise fetch so small a film at once. One segment arrives after its URL has expired.
    let isFirst = true;
    site.proxy.inject(({ method, url, headers }) => {
      const isSegment = method === "GET" && url.includes("/video0.mp4") && !/=0-/.test(headers.range);
      if (!isSegment || !isFirst) return undefined;
      isFirst = false;
      return { type: "hold", until: new Promise((resolve) => setTimeout(resolve, 4500)) };
    });
    await owner.goto(`${site.url}/v/${id}`);
    await expectPlaying(owner);
    await owner.locator("video").evaluate((element) => (element.playbackRate = 4));
    await expect.poll(() => read(owner, "ended")).toBe(true);
    expect(await read(owner, "currentTime")).toBeGreaterThan(19.5);
    expect(site.proxy.requests.some(({ url, status }) => url.includes("/stream-") && status === 403)).toBe(
      true,
    );
  });
});
