import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { idAt, numbered, seedVideos } from "../testing/library/seed";
import { s3Error } from "../testing/proxy/proxy";
import { fixture } from "../testing/videos";
import { cards, expect, expectDone, expectPlaying, open, pick, test, tray } from "./fixtures";

const SRT = "1\r\n00:00:00,500 --> 00:00:02,000\r\nGrüße <img src=x> <i>café</i>\r\n\r\n";
const alert = (page) => page.locator("main").getByRole("alert");

/** Uploads fixtures through the page, and gives their files by name once they have been measured. */
async function uploadAll(page, site, ...names) {
  await pick(page, names.map(fixture));
  await expect
    .poll(async () => (await site.list()).filter(({ measured }) => measured).length)
    .toBe(names.length);
  return Object.fromEntries((await site.list()).map((file) => [file.name, file]));
}

function inspectImage(page, url) {
  return page.evaluate(async (source) => {
    const image = await createImageBitmap(await (await fetch(source, { cache: "no-store" })).blob());
    const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
    canvas.drawImage(image, 0, 0);
    const { data } = canvas.getImageData(0, 0, image.width, image.height);
    const brightness =
      data.reduce((sum, value, at) => sum + (at % 4 === 3 ? 0 : value), 0) / (0.75 * data.length);
    return { width: image.width, height: image.height, brightness };
  }, url);
}

test("posters and sizes are as displayed, never black, and made without reading the original back", async ({
  owner: page,
  site,
}) => {
  const files = await uploadAll(page, site, "rotated.mp4", "anamorphic.mp4", "fade-in.mp4");
  for (const [name, size] of Object.entries({
    "rotated.mp4": { width: 180, height: 320 },
    "anamorphic.mp4": { width: 640, height: 180 },
  })) {
    expect(files[name]).toMatchObject(size);
    expect(await inspectImage(page, files[name].posterUrl)).toMatchObject(size);
  }
  expect((await inspectImage(page, files["fade-in.mp4"].posterUrl)).brightness).toBeGreaterThan(60);
  expect(
    site.proxy.requests.filter(({ method, url }) => method === "GET" && url.includes("original")),
  ).toEqual([]);
});

test("H.264, VP9 and AV1 play in MP4, MOV, MKV and WebM", async ({ signedIn: page, site }) => {
  for (const name of ["h264.mov", "h264.mkv", "vp9.webm", "av1.mp4"]) {
    await page.goto(`${site.url}/v/${await site.upload(name, await readFile(fixture(name)))}`);
    await expectPlaying(page);
    await expect(alert(page)).toHaveCount(0);
  }
});

test("a picture or a sound that the browser can't decode is explained, with the download @long", async ({
  owner: page,
  site,
}) => {
  const files = await uploadAll(page, site, "mpeg4.avi", "hevc.mp4", "ac3.mkv");
  const can = (type) =>
    page.evaluate((asked) => document.createElement("video").canPlayType(asked) !== "", type);
  const outcomes = {
    "mpeg4.avi": /can't play this video.*bucketreel transcode/s,
    "hevc.mp4": !(await can('video/mp4; codecs="hvc1.1.6.L93.B0"')) && /can't play this video.*HEVC/s,
    "ac3.mkv": !(await can('audio/mp4; codecs="ac-3"')) && /can't play this video's sound \(AC-3\)/,
  };
  for (const [name, message] of Object.entries(outcomes)) {
    await page.goto(`${site.url}/v/${files[name].id}`);
    if (!message) await expectPlaying(page);
    else {
      await expect(alert(page)).toContainText(message);
      await expect(alert(page).getByRole("link", { name: /Download/ })).toHaveAttribute("href", /attachment/);
    }
  }
});

test("a MediaRecorder's WebM, which states no duration, gets its true one", async ({
  owner: page,
  site,
  files,
}) => {
  const { bytes, seconds } = await page.evaluate(async () => {
    const canvas = document.createElement("canvas");
    const drawing = setInterval(() => canvas.getContext("2d").fillRect(Math.random() * 300, 0, 9, 99), 30);
    const recorder = new MediaRecorder(canvas.captureStream(), { mimeType: "video/webm;codecs=vp8" });
    const chunks = [];
    recorder.ondataavailable = ({ data }) => chunks.push(data) === 8 && recorder.stop();
    recorder.start(200);
    await new Promise((resolve) => (recorder.onstop = resolve));
    clearInterval(drawing);
    // The browser learns the true duration by seeking to the end.
    const element = Object.assign(document.createElement("video"), {
      src: URL.createObjectURL(new Blob(chunks)),
      currentTime: 1e6,
    });
    await new Promise(
      (resolve) => (element.ondurationchange = () => element.duration < Infinity && resolve()),
    );
    return { bytes: [...new Uint8Array(await new Blob(chunks).arrayBuffer())], seconds: element.duration };
  });
  await writeFile(join(files.dir, "recording.webm"), Buffer.from(bytes));
  await pick(page, join(files.dir, "recording.webm"));
  await expect.poll(async () => (await site.list())[0]?.duration ?? 0).toBeGreaterThan(0);
  expect((await site.list())[0].duration).toBeCloseTo(seconds, 0);
});

test("a video whose poster can't be stored is listed and plays @long", async ({ owner: page, site }) => {
  site.proxy.inject(({ method, url }) =>
    method === "PUT" && url.includes("/assets/") ? s3Error(403, "AccessDenied") : undefined,
  );
  const { "h264.mp4": file } = await uploadAll(page, site, "h264.mp4");
  expect(file).toMatchObject({ posterUrl: null, width: 320 });
  await cards(page).click();
  await expectPlaying(page);
});

test("the storyboard scrubs on a card and on the seek bar, and any frame can become the poster @long", async ({
  owner: page,
  site,
}) => {
  const { "h264.mp4": file } = await uploadAll(page, site, "h264.mp4");
  await expect(cards(page).locator("img")).toBeVisible();
  const hoverAt = async (target, fraction) =>
    target.hover({ position: { x: fraction * (await target.boundingBox()).width, y: 12 } });
  await hoverAt(cards(page), 0.85);
  await expect(page.locator("[data-frame]")).toHaveAttribute("data-frame", "8");

  await page.goto(`${site.url}/v/${file.id}?t=5`);
  await expect.poll(() => page.locator("video").evaluate((element) => element.ended)).toBe(true);
  expect(
    await page.locator("video").evaluate(({ played }) => played.start(played.length - 1)),
  ).toBeGreaterThan(4);
  await hoverAt(page.locator("media-time-range"), 0.25);
  await expect(page.locator("[data-frame]")).toHaveAttribute("data-frame", "2");

  await page.getByRole("button", { name: "Use this frame as the poster" }).click();
  await expect(page.getByText("This frame is now the poster")).toBeVisible();
  const { posterUrl } = await site.ask("GET", `/api/files/${file.id}`);
  expect(new URL(posterUrl).pathname).not.toBe(new URL(file.posterUrl).pathname);
  expect((await inspectImage(page, posterUrl)).width).toBe(320);
});

test("caption files become tracks, dropped with their video or added on its page, and their text stays text", async ({
  owner: page,
  site,
  files,
}) => {
  const save = async (name, bytes) =>
    writeFile(join(files.dir, name), bytes).then(() => join(files.dir, name));
  const german = await save("talk.de.SRT", Buffer.from(SRT, "latin1"));
  await pick(page, [german, await files.copy("h264.mp4", "talk.mp4")]);
  await expectDone(page);
  await expect(tray(page)).toHaveAttribute("data-total", "1");
  await expect.poll(async () => (await site.list())[0].captions.length).toBe(1);

  await cards(page).click();
  const input = page.getByRole("region", { name: "Details" }).locator("input[type=file]");
  await input.setInputFiles([
    await save("other.srt", Buffer.from(`\ufeff${SRT}`, "utf16le")),
    await save("notes.srt", "Buy milk"),
  ]);
  await expect(page.getByText(/notes\.srt was not added as captions.*no captions in it/)).toBeVisible();

  const readTracks = () =>
    page.locator("video").evaluate(({ textTracks }) =>
      Array.from(textTracks, (track) => {
        track.mode = "hidden";
        const cue = track.cues?.[0];
        return [track.label, track.language, cue?.startTime, cue?.getCueAsHTML().textContent];
      }),
    );
  const cue = [0.5, "Grüße <img src=x> café"];
  await expect.poll(readTracks).toEqual([
    ["German", "de", ...cue],
    ["Captions", "", ...cue],
  ]);
});

test("caption files of no known language that follow their video each get a track", async ({
  owner: page,
  site,
  files,
}) => {
  await pick(page, await files.copy("h264.mp4", "talk.mp4"));
  await expectDone(page);
  const paths = ["talk.srt", "talk.director.srt"].map((name) => join(files.dir, name));
  await Promise.all(paths.map((path) => writeFile(path, SRT)));
  await pick(page, paths);
  await expect
    .poll(async () => (await site.list())[0].captions.map(({ label }) => label))
    .toEqual(["Captions", "talk.director"]);
});

test("the player takes the usual keys, remembers the place, and steps to the next video", async ({
  signedIn: page,
  site,
}) => {
  const older = await site.upload("older.mp4", await readFile(fixture("h264.mp4")));
  const id = await site.upload("long.mp4", await readFile(fixture("long.mp4")));
  await open(page, `${site.url}/v/${id}`);
  await expectPlaying(page);
  const state = () =>
    page
      .locator("video")
      .evaluate(({ paused, muted, currentTime }) => ({ paused, muted, isPast: currentTime > 20 }));
  for (const key of ["k", "m"]) await page.keyboard.press(key);
  // In one task, so that each press comes before any event of the seek before it.
  await page.locator("video").evaluate((element) => {
    for (const type of Array(3).fill(["keydown", "keyup"]).flat())
      element.dispatchEvent(new KeyboardEvent(type, { key: "ArrowRight", bubbles: true }));
  });
  await expect.poll(state).toEqual({ paused: true, muted: true, isPast: true });
  await page.keyboard.press("<");
  await expect(page.getByLabel("Speed")).toHaveValue("0.75");
  await page.getByLabel("Speed").selectOption("1.5×");
  expect(await page.locator("video").evaluate((element) => element.playbackRate)).toBe(1.5);

  await expect
    .poll(() => page.evaluate((key) => Number(localStorage[key]), `bucketreel.position.${id}`))
    .toBeGreaterThanOrEqual(20);
  await open(page, `${site.url}/v/${id}`);
  expect(await state()).toMatchObject({ isPast: true });
  await page.getByRole("link", { name: "Next video" }).click();
  await expect(page).toHaveURL(`${site.url}/v/${older}`);
});

test("the keys work at once on a share link and on any layout, and leave Ctrl-C and typing alone", async ({
  signedIn: page,
  site,
}) => {
  const id = await site.upload("long.mp4", await readFile(fixture("long.mp4")));
  const cues = [{ start: 0, end: 1, text: "Hello" }];
  await site.ask("POST", `/api/files/${id}/captions`, { label: "English", cues });
  const state = () =>
    page.locator("video").evaluate(({ paused, muted, textTracks }) => ({
      paused,
      muted,
      captions: textTracks[0].mode === "showing",
    }));
  const browser = await page.context().newCDPSession(page);
  async function press(key, code) {
    for (const type of ["keyDown", "keyUp"])
      await browser.send("Input.dispatchKeyEvent", { type, key, code });
  }

  await page.goto((await site.ask("POST", `/api/files/${id}/shares`, {})).url, { waitUntil: "networkidle" });
  await page.keyboard.press("Space");
  await expect.poll(state).toEqual({ paused: false, muted: false, captions: false });
  await page.keyboard.press("Control+c");
  await press("л", "KeyK");
  await expect.poll(state).toEqual({ paused: true, muted: false, captions: false });
  await press("с", "KeyC");
  // On AZERTY the comma is where M would be.
  await press(",", "KeyM");
  await press("m", "Semicolon");
  await expect.poll(state).toEqual({ paused: true, muted: true, captions: true });
  await page.getByRole("button", { name: "play", exact: true }).press("Space");
  await expect.poll(state).toMatchObject({ paused: false });

  await open(page, `${site.url}/v/${id}`);
  await expectPlaying(page);
  const before = await state();
  await page.getByLabel("Description").pressSequentially("m c");
  await expect(page.getByLabel("Description")).toHaveValue("m c");
  await page.getByRole("button", { name: "Share" }).press("Space");
  await page.getByRole("button", { name: "Create link" }).press("k");
  expect(await state()).toEqual(before);

  await open(page, site.url);
  await press(".", "Slash");
  await expect(page.getByRole("searchbox")).toBeFocused();
});

test.describe("past the URLs' life", () => {
  test.use({ settings: { S3_URL_TTL: "4" } });
  const expiry = (url) => expect.poll(async () => (await fetch(url)).status).toBe(403);

  test("a paused video plays on from where it is sought to @storage @long", async ({
    signedIn: page,
    site,
  }) => {
    // Only the start is given until the URL has expired, as with a film that is too large to be buffered.
    const id = await site.upload("long.mp4", await readFile(fixture("long.mp4")));
    const startOnly = (headers) => ({ ...headers, range: "bytes=0-39999" });
    site.proxy.inject(({ headers }) =>
      headers.range === "bytes=0-"
        ? { type: "rewrite", request: startOnly }
        : headers.range && { type: "swallow" },
    );
    await open(page, `${site.url}/v/${id}`);
    await expectPlaying(page);
    const video = page.locator("video");
    await video.evaluate((element) => element.pause());
    const url = await video.getAttribute("src");
    await expiry(url);
    site.proxy.inject(undefined);

    await video.evaluate((element) => (element.currentTime = 100));
    await expectPlaying(page);
    expect(await video.evaluate((element) => element.currentTime)).toBeGreaterThan(100);
    expect(await video.getAttribute("src")).not.toBe(url);
  });

  test("posters load when the gallery is scrolled @long", async ({ owner: page, site }) => {
    const { "vp9.webm": oldest } = await uploadAll(page, site, "vp9.webm");
    const later = Date.now() + 1000;
    await seedVideos(
      site.store,
      numbered(55).map((video, index) => ({ ...video, id: idAt(index, 1, later), media: {} })),
    );
    await page.setViewportSize({ width: 640, height: 400 });
    await open(page, site.url);
    const poster = page.locator(`a[href="/v/${oldest.id}"] img`);
    await expiry(await poster.getAttribute("src"));
    await page.keyboard.press("End");
    await expect.poll(() => poster.evaluateAll((images) => images[0]?.naturalWidth)).toBe(320);
  });
});
