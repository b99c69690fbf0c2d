import puppeteer from "puppeteer-core";
import { MiB } from "../src/api/limits";
import { PASSWORD } from "../testing/api-client";
import { findProgram } from "../scripts/programs.js";
import {
  COPYING_MS,
  ONE_OF_EACH_WAY,
  faultsOfUpload,
  fetchedFfmpeg,
  saveAwkward,
  videoNamed,
} from "./copy-steps";
import { test as base, expect } from "./fixtures";
import { gate } from "./steps";

const test = base.extend({
  /** The owner's page. Playwright drives only its own build of Firefox. */
  firefox: async ({ site }, use) => {
    const browser = await puppeteer.launch({
      browser: "firefox",
      executablePath: findProgram("firefox-esr", "firefox"),
      extraPrefsFirefox: { "media.autoplay.default": 0, "dom.disable_beforeunload": true },
      timeout: 120_000,
    });
    try {
      const page = await browser.newPage();
      page.setDefaultTimeout(120_000);
      await page.goto(`${site.url}/sign-in`);
      await page.evaluate(
        (body) => fetch("/api/session", { method: "POST", body }).then(() => {}),
        JSON.stringify({ password: PASSWORD }),
      );
      await use(page);
    } finally {
      await browser.close();
    }
  },
});

test.use({ settings: { S3_PART_SIZE: String(5 * MiB) } });

async function pick(page, site, ...videos) {
  await page.goto(site.url);
  await page.waitForSelector("html[data-uploader=ready]");
  await (await page.$("input[type=file]")).uploadFile(...videos.map(({ path }) => path));
}

async function expectPlaying(page, site, { id }) {
  await page.goto(`${site.url}/v/${id}`);
  await page.waitForFunction(() => document.querySelector("video").currentTime > 0.5);
  expect(await page.$eval("video", (element) => element.videoWidth)).toBe(320);
}

test("Firefox uploads, reloads, resumes and plays @firefox @long", async ({ firefox: page, site, files }) => {
  const video = await files.video("film.mp4", 30 * MiB);
  const held = gate(site.proxy, 3);
  await pick(page, site, video);
  await held.reached();
  await page.reload();
  await page.waitForSelector("[data-status=unfinished]");
  const sentSince = held.open();
  await pick(page, site, video);
  await page.waitForSelector("[data-upload-tray][data-done='1']");
  expect(sentSince()).toEqual([4, 5, 6]);
  expect(await site.digests()).toEqual([video.sha256]);
  await expectPlaying(page, site, (await site.list())[0]);
});

test.describe(() => {
  test.use({ settings: { BROWSER_COPIES: "on" } });
  test.describe.configure({ timeout: COPYING_MS });

  test("Firefox makes a copy in each way, and plays it @firefox @copies", async ({
    firefox: page,
    site,
    files,
  }) => {
    for (const name of ONE_OF_EACH_WAY) {
      const right = await saveAwkward(name, files.dir);
      await pick(page, site, right);
      // Long enough for the page to get past a decoder that hangs, which takes it three minutes.
      await expect
        .poll(
          () =>
            page.$eval(
              "[data-upload-tray]",
              ({ dataset, innerText }) => `${dataset.done} done, ${dataset.copying} copying: ${innerText}`,
            ),
          { timeout: 300_000 },
        )
        .toMatch(/^1 done, 0 copying/);
      expect(await faultsOfUpload(site, right, files.dir), name).toEqual([]);
      expect(fetchedFfmpeg(site), name).toBe(name.endsWith(".wmv"));
      await expectPlaying(page, site, await videoNamed(site, name));
      expect(await page.$eval("select[aria-label=Quality]", ({ value }) => value)).toBe("auto");
    }
  });
});
