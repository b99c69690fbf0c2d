// Playwright drives only its own build of WebKit, so these tests use it for its fixtures and assertions alone.
import { execFileSync } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { MiB } from "../../src/api/limits";
import { parseConfig } from "../../src/server/settings/config";
import { createServices } from "../../src/server/services";
import { createTranscoder } from "../../src/transcoder/transcoder";
import { LARGEST_HELD_BODY_BYTES, MOST_HELD_BYTES } from "../../src/workers/browser/webkit-bodies";
import { createNetwork } from "../../testing/proxy/network";
import { startProxy } from "../../testing/proxy/proxy";
import { isPartPut, isSimplePut, partNumberOf } from "../../testing/proxy/requests";
import { fixture } from "../../testing/videos";
import {
  COPYING_MS,
  faultsOfUpload,
  fetchedFfmpeg,
  ONE_OF_EACH_WAY,
  saveAwkward,
  videoNamed,
} from "../copy-steps";
import { test as base, expect, openSite } from "../fixtures";
import { arrivingVideo, FILM_SECONDS, holdOriginals, holdPieces, makeFilm, shareNow } from "../share-steps";
import { gate } from "../steps";
import { startDriver } from "./driver";
import { openWindow } from "./window";

const test = base.extend({
  driver: [
    async ({}, use) => {
      const driver = await startDriver();
      await use(driver);
      await driver.stop();
    },
    { scope: "worker" },
  ],

  /** A window that is not signed in. A failed test leaves its picture and WebKit's log. */
  webkit: async ({ driver }, use, testInfo) => {
    const page = await openWindow(driver.url);
    await use(page);
    try {
      if (testInfo.status === testInfo.expectedStatus) return;
      await writeFile(testInfo.outputPath("webkit.log"), driver.output());
      await writeFile(testInfo.outputPath("webkit.png"), await page.screenshot());
    } finally {
      await page.close();
    }
  },
});

test.use({ settings: { S3_PART_SIZE: String(5 * MiB) } });

const CARD = "main a[href^='/v/']";

async function givePassword(page, password) {
  await page.type("input[type=password]", password);
  await page.click("button[type=submit]");
}

async function signIn(page, site) {
  await page.goto(site.url);
  await givePassword(page, site.env.GALLERY_PASSWORD);
  await page.waitFor("html[data-uploader=ready]");
}

const pick = (page, ...videos) => page.type("input[type=file]", videos.map(({ path }) => path).join("\n"));
const expectDone = (page, count) => page.waitFor(`[data-upload-tray][data-done='${count}'][data-failed='0']`);

/** Waits until the page's video has played for over a second, with a picture and no complaint. */
async function expectPlaying(page) {
  await page.expect("video", "videoWidth").toBeGreaterThan(0);
  await page.evaluate(() => void document.querySelector("video").play());
  await page.expect("video", "currentTime").toBeGreaterThan(1.5);
  expect(await page.evaluate(() => document.querySelector("main [role=alert]")?.textContent)).toBeNull();
}

test("WebKit signs in, uploads a small and a multipart video, makes their posters and plays one @webkit", async ({
  webkit: page,
  site,
  files,
}) => {
  const videos = [await files.video("small.mp4", 2 * MiB), await files.video("large.mp4", 23 * MiB)];
  await signIn(page, site);
  await pick(page, ...videos);
  await expectDone(page, 2);
  expect((await site.digests()).sort()).toEqual(videos.map(({ sha256 }) => sha256).sort());
  const stored = site.proxy.requests.filter(({ status }) => status === 200);
  expect(stored.filter(isSimplePut).map(({ bodyBytes }) => bodyBytes)).toContain(2 * MiB);
  expect(new Set(stored.filter(isPartPut).map(partNumberOf))).toEqual(new Set([1, 2, 3, 4, 5]));

  for (const { id } of await site.list()) {
    await page.expect(`a[href='/v/${id}'] img`, "naturalWidth").toBe(320);
    await page.expect(`a[href='/v/${id}']`, "textContent").toContain("0:06");
  }
  for (const { posterUrl } of await site.list()) expect(await contrastOf(posterUrl)).toBeGreaterThan(100);

  await page.click(CARD);
  await expectPlaying(page);
  await page.expect("video", "currentSrc").toContain("/original.mp4?");
});

test("after a reload WebKit sends only the missing parts @webkit", async ({ webkit: page, site, files }) => {
  const video = await files.video("film.mp4", 30 * MiB);
  await signIn(page, site);
  const held = gate(site.proxy, 3);
  await pick(page, video);
  await held.reached();
  await page.reload();
  await page.waitFor("html[data-uploader=ready] [data-status=unfinished]");
  const sentSince = held.open();
  await pick(page, video);
  await expectDone(page, 1);
  expect(sentSince()).toEqual([4, 5, 6]);
  expect(await site.digests()).toEqual([video.sha256]);
});

test("WebKit spreads a file that is larger than it may hold over four hosts @webkit", async ({
  webkit: page,
  store,
  appProcess,
  files,
}) => {
  const network = createNetwork({ uplink: 50 * MiB, roundTripMs: 150 });
  const hosts = await Promise.all([1, 2, 3, 4].map(() => startProxy({ target: store.endpoint, network })));
  const site = await openSite(store, { S3_PUBLIC_ENDPOINT: hosts.map(({ url }) => url).join() }, appProcess);
  try {
    const video = await files.video("film.mp4", 2 * MOST_HELD_BYTES);
    await signIn(page, site);
    await pick(page, video);
    await expectDone(page, 1);
    expect(await site.digests()).toEqual([video.sha256]);
    expect(hosts.map(({ requests }) => requests.some(isPartPut))).toEqual([true, true, true, true]);
  } finally {
    await Promise.all([site, ...hosts].map((each) => each.close()));
  }
});

test.describe(() => {
  test.use({ settings: { S3_PART_SIZE: String(LARGEST_HELD_BODY_BYTES + MiB) } });

  test("WebKit sends parts that are too large to hold, though one is cut @webkit", async ({
    webkit: page,
    site,
    files,
  }) => {
    const video = await files.video("film.mp4", 2.5 * LARGEST_HELD_BODY_BYTES);
    await signIn(page, site);
    const faults = [{ type: "cut", at: 0.5 }];
    site.proxy.inject((request) => (isPartPut(request) ? faults.pop() : undefined));
    await pick(page, video);
    await expectDone(page, 1);
    expect(faults).toEqual([]);
    expect(await site.digests()).toEqual([video.sha256]);
  });
});

test("WebKit plays a streaming copy @webkit", async ({ webkit: page, site }) => {
  const id = await site.upload("clip.avi", await readFile(fixture("mpeg4.avi")));
  await createTranscoder(createServices(parseConfig(site.env)), new AbortController().signal).pass();
  await signIn(page, site);
  await page.goto(`${site.url}/v/${id}`);
  await expectPlaying(page);
  // WebKitGTK could play the AVI itself, and the player would fall back to that.
  await page.expect("select[aria-label=Quality]", "value").toBe("auto");
  expect(site.proxy.requests.some(({ url }) => url.includes("/video0.mp4"))).toBe(true);
});

test.describe(() => {
  test.use({ settings: { BROWSER_COPIES: "on" } });
  test.describe.configure({ timeout: COPYING_MS });

  test("WebKit plays a film from its beginning while it is still going up, and on past what had arrived @webkit", async ({
    webkit: page,
    owner,
    site,
    files,
  }) => {
    holdOriginals(site);
    const pieces = holdPieces(site, 3);
    const link = await shareNow(owner, await makeFilm(files));
    await pieces.reached();
    const { seconds } = (await arrivingVideo(site)).lightCopy;
    await page.goto(link);
    await page.expect("video", "duration").toBeCloseTo(FILM_SECONDS, 0);
    await page.expect("video", "currentTime").toBeLessThan(0.5);
    await expectPlaying(page);
    await page.waitFor("//*[contains(., 'You have seen all that has arrived')]");
    pieces.open();
    await page.expect("video", "currentTime").toBeGreaterThan(seconds + 4.5);
    await expect(owner.locator("[data-upload-tray]")).toHaveAttribute("data-done", "0");
  });

  test("WebKit makes a copy in each way, and plays it @webkit", async ({ webkit: page, site, files }) => {
    await signIn(page, site);
    for (const name of ONE_OF_EACH_WAY) {
      const right = await saveAwkward(name, files.dir);
      await page.goto(site.url);
      await page.waitFor("html[data-uploader=ready]");
      await pick(page, right);
      await page.waitFor("[data-upload-tray][data-done='1'][data-copying='0']");
      expect(await faultsOfUpload(site, right, files.dir), name).toEqual([]);
      expect(fetchedFfmpeg(site), name).toBe(name.endsWith(".wmv"));
      await page.goto(`${site.url}/v/${(await videoNamed(site, name)).id}`);
      await expectPlaying(page);
      await page.expect("select[aria-label=Quality]", "value").toBe("auto");
    }
  });
});

test("a share link made in WebKit plays there for a stranger who gives its password @webkit", async ({
  webkit: page,
  site,
}) => {
  const id = await site.upload("clip.mp4", await readFile(fixture("h264.mp4")));
  await signIn(page, site);
  await page.goto(`${site.url}/v/${id}`);
  await page.waitFor("html[data-uploader=ready]");
  await page.click("//button[normalize-space()='Share']");
  await page.type("[role=dialog] input[name=password]", "open sesame");
  await page.click("//button[normalize-space()='Create link']");
  await page.expect("input[aria-label=Link]", "value").toContain("/s/");
  const url = await page.evaluate(() => document.querySelector("input[aria-label=Link]").value);

  await page.forgetCookies();
  expect(await page.evaluate(async () => (await fetch("/api/files")).status)).toBe(401);
  await page.goto(url);
  await givePassword(page, "open sesame");
  await expectPlaying(page);
});

/** The range of brightness in a picture, from 0 to 255. A decoder that gives no frame leaves a poster of one colour. */
async function contrastOf(url) {
  const input = Buffer.from(await (await fetch(url)).arrayBuffer());
  const options = "-v error -i - -vf scale=32:18 -pix_fmt gray -f rawvideo -".split(" ");
  const pixels = execFileSync("ffmpeg", options, { input });
  return Math.max(...pixels) - Math.min(...pixels);
}

test("@webkit an upload that begins after WebKit has lost IndexedDB can still be resumed", async ({
  webkit: page,
  site,
  files,
}) => {
  await signIn(page, site);
  // Clearing a site's storage cuts its connections too, as the loss of WebKit's storage process does.
  const clearing = { type: "answer", status: 200, headers: { "clear-site-data": '"storage"' } };
  site.front.inject(({ url }) => (url === "/clear" ? clearing : undefined));
  const isCut = await page.evaluate(
    () =>
      new Promise((resolve) => {
        indexedDB.open("witness").onsuccess = ({ target }) => {
          target.result.onclose = () => resolve(true);
          void fetch("/clear");
        };
      }),
  );
  expect(isCut).toBe(true);
  const video = await files.video("film.mp4", 21 * MiB);
  const held = gate(site.proxy, 2);
  await pick(page, video);
  await held.reached();

  await page.reload();
  await page.expect("[data-upload-tray]", "textContent").toContain("Unfinished");
  const sentAgain = held.open();
  await pick(page, video);
  await expectDone(page, 1);
  expect([sentAgain(), await site.digests()]).toEqual([[3, 4, 5], [video.sha256]]);
});
