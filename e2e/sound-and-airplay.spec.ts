import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { parseConfig } from "../src/server/settings/config";
import { createServices } from "../src/server/services";
import { createTranscoder } from "../src/transcoder/transcoder";
import { ffmpeg, picture } from "../testing/clips";
import { expect, expectPlaying, test } from "./fixtures";

const LONG_NAME = "Commentary_by_the_director_and_both_of_the_producers";

/** A film whose default track is silent, and whose others are tones of 440 and 1760 Hz. */
async function addFilm(site, files) {
  const sounds = ["anullsrc=duration=10", "sine=440:duration=10", "sine=1760:duration=10"];
  const names = ["Desktop", "Game", LONG_NAME].map((name, at) => `-metadata:s:a:${at} title=${name}`);
  const inputs = `${picture(10, "854x480", 2)} ${sounds.map((sound) => `-f lavfi -i ${sound}`).join(" ")}`;
  await ffmpeg(
    files.dir,
    `${inputs} -map 0 -map 1 -map 2 -map 3 -c:v mpeg4 -c:a aac ${names.join(" ")} film.mkv`,
  );
  const id = await site.upload("film.mkv", await readFile(join(files.dir, "film.mkv")));
  await site.ask("POST", `/api/files/${id}/captions`, {
    label: "English",
    cues: [{ start: 0, end: 1, text: "Hello" }],
  });
  await createTranscoder(createServices(parseConfig(site.env)), new AbortController().signal).pass();
  return id;
}

/** The loudest pitch that the page's video plays just now, to the nearest 220 Hz. Silence is 0. */
const pitchOf = (page) =>
  page.locator("video").evaluate(async (video) => {
    if (!video.analyser) {
      const context = new AudioContext();
      video.analyser = new AnalyserNode(context, { smoothingTimeConstant: 0 });
      context.createMediaElementSource(video).connect(video.analyser).connect(context.destination);
    }
    const { analyser } = video;
    const levels = new Uint8Array(analyser.frequencyBinCount);
    analyser.getByteFrequencyData(levels);
    const hertz = (levels.indexOf(Math.max(...levels)) * analyser.context.sampleRate) / analyser.fftSize;
    return 220 * Math.round(hertz / 220);
  });

const read = (page, name) => page.locator("video").evaluate((video, name) => video[name], name);
const pauseAt = (page, seconds) =>
  page.locator("video").evaluate(async (video, currentTime) => {
    video.pause();
    video.currentTime = currentTime;
    await new Promise((resolve) => video.addEventListener("seeked", resolve, { once: true }));
  }, seconds);
const playRound = (page) =>
  page.locator("video").evaluate((video) => Object.assign(video, { loop: true }).play());

test("another sound track is heard from the same place, at another quality and after its URLs are renewed @ffmpeg @long", async ({
  signedIn: page,
  site,
  files,
}) => {
  await page.goto(`${site.url}/v/${await addFilm(site, files)}`);
  const sound = page.getByRole("combobox", { name: "Sound track" });
  await expect(sound.locator("option")).toHaveCount(3);
  await expect(sound.locator("option:checked")).toContainText("Game");
  // WebAudio runs only on a page that has been touched.
  await page.getByText("Codecs").click();
  await playRound(page);
  await expect.poll(() => pitchOf(page)).toBe(440);

  await pauseAt(page, 4);
  // The store refuses the new track's URL once, as it would one that had expired.
  site.proxy.inject(({ method, url }) => {
    if (method !== "GET" || !/\/audio\w+\.mp4/.test(url)) return undefined;
    site.proxy.inject(undefined);
    return { type: "answer", status: 403, headers: { "access-control-allow-origin": "*" } };
  });
  await sound.selectOption(await sound.locator("option", { hasText: "Commentary" }).getAttribute("value"));
  await expect.poll(() => site.proxy.requests.some(({ status }) => status === 403)).toBe(true);
  expect(await read(page, "currentTime")).toBeCloseTo(4, 0);
  await playRound(page);
  await expect.poll(() => pitchOf(page)).toBe(1760);

  const height = (await read(page, "videoHeight")) === 480 ? 360 : 480;
  await page.getByLabel("Quality").selectOption(`${height}p`, { force: true });
  await expect.poll(() => read(page, "videoHeight")).toBe(height);
  await expect.poll(() => pitchOf(page)).toBe(1760);
  await expect(sound.locator("option:checked")).toContainText("Commentary");
});

test("as Safari, the player has a source for AirPlay that needs no cookie, and all its controls fit a phone @ffmpeg", async ({
  signedIn: page,
  site,
  files,
}) => {
  // What hls.js and the player know Safari by. Chromium plays HLS itself too, so it can take the second source.
  await page.addInitScript(() => {
    window.ManagedMediaSource = class extends MediaSource {};
    window.WebKitPlaybackTargetAvailabilityEvent = class extends Event {};
    RemotePlayback.prototype.watchAvailability = async (tell) => tell(true);
  });
  await page.setViewportSize({ width: 360, height: 640 });
  await page.goto(`${site.url}/v/${await addFilm(site, files)}`);
  await expectPlaying(page);
  await pauseAt(page, 4);
  const second = page.locator("video source + source");
  await expect(second).toHaveAttribute("type", "application/x-mpegURL");
  expect(await read(page, "disableRemotePlayback")).toBe(false);
  await expect(page.locator("media-airplay-button")).toBeVisible();
  for (const width of [640, 360]) {
    await page.setViewportSize({ width, height: 640 });
    const row = page.locator("div:has(> media-fullscreen-button)");
    expect(await row.evaluate((row) => row.scrollWidth - row.clientWidth)).toBe(0);
  }

  // Choosing a receiver makes Safari move on to the second source.
  const url = await second.getAttribute("src");
  await page.context().clearCookies();
  await page.locator("video").evaluate((video) => {
    // Chromium's own HLS player reads ranges from another origin only by CORS.
    video.crossOrigin = "anonymous";
    video.querySelector("source").remove();
    video.load();
  });
  await expect.poll(() => read(page, "currentSrc")).toBe(url);
  await expect.poll(() => read(page, "currentTime")).toBeCloseTo(4, 0);
  await expectPlaying(page);
  expect(await read(page, "currentSrc")).toBe(url);
});
