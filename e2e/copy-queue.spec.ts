import { readFile } from "node:fs/promises";
import { fixture, sha256 } from "../testing/videos";
import manifest from "../package.json" with { type: "json" };
import { findViolations } from "./axe";
import { expect, expectDone, expectPlaying, open, pick, test, tray } from "./fixtures";
import { gate } from "./steps";

const MiB = 2 ** 20;
const FFMPEG = `/ffmpeg/${manifest.dependencies["@ffmpeg/core"]}/ffmpeg-core`;

const button = (page, name) => page.getByRole("button", { name, exact: true });
const makePlayable = (page) => page.locator("[data-make-playable]");
const expectCopying = (page, count) => expect(tray(page)).toHaveAttribute("data-copying", String(count));
const streams = async (site) =>
  Object.fromEntries((await site.list()).map(({ name, stream }) => [name, stream?.status]));
const expectStreams = (site, expected) => expect.poll(() => streams(site)).toEqual(expected);
const store = async (site, name, as = name) => site.upload(as, await readFile(fixture(name)));
const claims = (site) =>
  site.front.requests.filter(({ method, url }) => method === "POST" && url.endsWith("/copy"));

/** A copy gets as far as its first piece, and waits there until the function that this gives is called. */
function holdPieces(site) {
  site.front.inject(({ url }) =>
    url.endsWith("/copy/pieces") ? { type: "answer", status: 503 } : undefined,
  );
  return () => site.front.inject(undefined);
}

/** The scripts fetched so far that hold the queue of copies, the worker that makes them, or ffmpeg. */
async function copyCodeFetched(site) {
  const paths = new Set(
    site.front.requests.map(({ url }) => url.split("?")[0]).filter((path) => /\.(js|wasm)$/.test(path)),
  );
  const marks = { queue: "The converter crashed", worker: "/copy/pieces", ffmpeg: "createFFmpegCore" };
  const scripts = await Promise.all(
    [...paths].map(async (path) => (await fetch(site.app.url + path)).text()),
  );
  return Object.keys(marks).filter((name) => scripts.some((script) => script.includes(marks[name])));
}

test.use({ settings: { BROWSER_COPIES: "on" } });

test("only an upload that needs a copy fetches the code for one, and it is counted until the copy is ready", async ({
  owner: page,
  site,
}) => {
  await pick(page, fixture("h264.mp4"));
  await expectDone(page);
  await expectCopying(page, 0);
  expect(await copyCodeFetched(site)).toEqual([]);

  const counts = await tray(page).evaluateHandle((element) => {
    const seen = [];
    const note = () => element.dataset.done === "2" && seen.push(element.dataset.copying);
    new MutationObserver(note).observe(element, { attributeFilter: ["data-done", "data-copying"] });
    return seen;
  });
  await pick(page, fixture("h264.mkv"));
  await expectDone(page, 2);
  await expectCopying(page, 0);
  expect(await streams(site)).toEqual({ "h264.mp4": undefined, "h264.mkv": "ready" });
  expect(await counts.jsonValue()).toEqual(["1", "0"]);
  expect(await copyCodeFetched(site)).toEqual(["queue", "worker"]);
});

test("a copy is paused, resumed and cancelled in the tray, and made later from the video's page @copies", async ({
  owner: page,
  site,
}) => {
  const release = holdPieces(site);
  await pick(page, fixture("mpeg4.avi"));
  await expectStreams(site, { "mpeg4.avi": "working" });
  await expect(tray(page)).toContainText("The original is safely stored.");
  expect(await findViolations(page)).toEqual([]);

  await button(page, "Pause the copy of mpeg4.avi").click();
  await expectStreams(site, { "mpeg4.avi": "waiting" });
  await expectCopying(page, 1);
  await button(page, "Resume the copy of mpeg4.avi").click();
  await expectStreams(site, { "mpeg4.avi": "working" });
  await button(page, "Cancel the copy of mpeg4.avi").click();
  await expectCopying(page, 0);
  await expect.poll(async () => (await site.list())[0].stream?.maker ?? null).toBe(null);
  await expectDone(page);

  release();
  await open(page, `${site.url}/v/${(await site.list())[0].id}`);
  await expect(page.getByText("This browser can't play this video")).toBeVisible();
  expect(await findViolations(page)).toEqual([]);
  await makePlayable(page).click();
  await expect(tray(page)).toContainText("1 ready");
  await expectPlaying(page);
  await expect(makePlayable(page)).toHaveCount(0);
});

test("a copy steps aside for an upload, and a page that is left gives up its claim @copies", async ({
  owner: page,
  site,
  files,
}) => {
  holdPieces(site);
  await pick(page, fixture("h264.mkv"));
  await expectStreams(site, { "h264.mkv": "working" });

  const upload = gate(site.proxy, 1);
  await pick(page, (await files.video("large.mp4", 25 * MiB)).path);
  await expect(tray(page)).toContainText("Waiting for the uploads to finish");
  await expectStreams(site, { "h264.mkv": "waiting" });
  upload.open();
  await expect.poll(async () => (await streams(site))["h264.mkv"]).toBe("working");

  const ends = () =>
    site.front.requests.filter(({ url, status }) => url.endsWith("/copy/end") && status === 200);
  expect(ends()).toHaveLength(1);
  await page.goto("about:blank");
  await expect.poll(ends).toHaveLength(2);
  expect((await streams(site))["h264.mkv"]).toBe("waiting");
});

test("a second tab waits for the first, and says so @copies", async ({ owner: page, site }) => {
  const release = holdPieces(site);
  await pick(page, fixture("h264.mkv"));
  await expectStreams(site, { "h264.mkv": "working" });
  const second = await page.context().newPage();
  await open(second, `${site.url}/v/${(await site.list())[0].id}`);
  await makePlayable(second).click();
  await button(second, "Show the list").click();
  await expect(tray(second)).toContainText("Another browser or a transcoder is making this copy");
  await button(page, "Pause the copy of h264.mkv").click();
  release();
  await expect(tray(second)).toContainText("Plays everywhere");
});

test("on a metered link nothing is made until the user agrees, once for the batch @copies", async ({
  signedIn: page,
  site,
}) => {
  await page.addInitScript(() =>
    Object.defineProperty(navigator, "connection", { value: { type: "cellular" } }),
  );
  await open(page, site.url);
  await pick(page, [fixture("h264.mkv"), fixture("h264.ts")]);
  await expect(tray(page).getByRole("alert")).toContainText("metered. Making 2 videos playable");
  expect(await findViolations(page)).toEqual([]);
  await expectCopying(page, 2);
  expect(claims(site)).toEqual([]);
  await button(page, "Go ahead").click();
  await expectCopying(page, 0);
  expect(await streams(site)).toEqual({ "h264.mkv": "ready", "h264.ts": "ready" });
});

test("a worker that crashes fails its video with a reason, and the page offers another try @copies", async ({
  owner: page,
  site,
}) => {
  const release = holdPieces(site);
  await pick(page, fixture("h264.mkv"));
  await expectStreams(site, { "h264.mkv": "working" });
  await expect(tray(page).locator("[data-copy-status=running]")).not.toContainText("Starting");
  await page
    .workers()
    .at(-1)
    .evaluate(() => void setTimeout(() => Array(-1)));
  await expect(tray(page)).toContainText("The converter crashed");
  await expectCopying(page, 0);
  await expect(tray(page)).toHaveAttribute("data-failed", "0");
  await expectStreams(site, { "h264.mkv": "failed" });

  release();
  await open(page, `${site.url}/v/${(await site.list())[0].id}`);
  await expect(makePlayable(page)).toHaveText("Try again");
  await makePlayable(page).click();
  await expectStreams(site, { "h264.mkv": "ready" });
});

test("a worker whose script can't be fetched leaves the video's record alone @copies", async ({
  owner: page,
  site,
}) => {
  await page.context().route("**/_next/static/**/*.js", async (route) => {
    const response = await route.fetch();
    await ((await response.text()).includes("/copy/pieces") ? route.abort() : route.fulfill({ response }));
  });
  await pick(page, fixture("h264.mkv"));
  await expect(tray(page)).toContainText("The converter could not be loaded");
  await expectCopying(page, 0);
  expect((await streams(site))["h264.mkv"]).not.toBe("failed");
});

test("a file that is in the gallery already gets the copy that it lacks @copies", async ({
  owner: page,
  site,
}) => {
  holdPieces(site);
  await pick(page, fixture("h264.mkv"));
  await expectStreams(site, { "h264.mkv": "working" });
  await open(page, site.url);
  site.front.inject(undefined);
  await pick(page, fixture("h264.mkv"));
  await expect(tray(page)).toContainText("Already in the gallery");
  await expectCopying(page, 0);
  expect(await streams(site)).toEqual({ "h264.mkv": "ready" });
});

test("a video that was never measured is offered a copy only if it needs one @copies", async ({
  signedIn: page,
  site,
}) => {
  await open(page, `${site.url}/v/${await store(site, "h264.mp4")}`);
  await expect(page.getByRole("region", { name: "Details" })).toContainText("H.264");
  await expect(makePlayable(page)).toHaveCount(0);
  expect(await copyCodeFetched(site)).toEqual([]);

  await open(page, `${site.url}/v/${await store(site, "hevc.mp4")}`);
  await page.getByRole("group", { name: "Streaming copy" }).waitFor();
  await makePlayable(page).click();
  await expect(tray(page)).toContainText("1 ready");
  await expectPlaying(page);
});

test("Settings makes all that wait, one after another @copies", async ({ signedIn: page, site }) => {
  for (const name of ["h264.mkv", "h264.mp4", "vp9.webm"]) await store(site, name);
  await open(page, `${site.url}/settings`);
  const section = page.getByRole("region", { name: "Streaming copies" });
  await expect(section).toContainText("3 videos are waiting");
  await button(page, "Make all playable").click();
  await expect(section).toContainText("No video is waiting");
  await expectCopying(page, 0);
  expect(await streams(site)).toEqual({ "h264.mkv": "ready", "h264.mp4": "unneeded", "vp9.webm": "ready" });
  await expect(tray(page)).toHaveAttribute("data-total", "0");
  await button(page, "Close the tray").click();
  await expect(tray(page)).toBeHidden();
});

test("a link with downloads off has its copy made at once, and any other offers one @copies", async ({
  signedIn: page,
  site,
}) => {
  const dialog = page.getByRole("dialog");
  await open(page, `${site.url}/v/${await store(site, "h264.mp4")}`);
  await button(page, "Share").click();
  await page.getByLabel("Allow downloads").uncheck();
  await button(page, "Create link").click();
  await expectStreams(site, { "h264.mp4": "ready" });
  await expect(dialog).not.toContainText("This link plays nothing");

  await open(page, `${site.url}/v/${await store(site, "vp9.webm")}`);
  await button(page, "Share").click();
  await button(page, "Create link").click();
  await expect(dialog).toContainText("Some browsers can't play this video");
  await expect(makePlayable(page)).toHaveCount(1);
  expect(await findViolations(page)).toEqual([]);
  await button(dialog, "Make playable").click();
  await expectStreams(site, { "h264.mp4": "ready", "vp9.webm": "ready" });
});

test("a guest's browser makes the copy of its own upload @copies", async ({ site, stranger: guest }) => {
  const { url } = await site.ask("POST", "/api/upload-links", { label: "Wedding" });
  await open(guest, site.url + new URL(url).pathname);
  await pick(guest, fixture("mpeg4.avi"));
  await expectDone(guest);
  await expectCopying(guest, 0);
  expect(await site.list()).toMatchObject([{ held: true, stream: { status: "ready" } }]);
});

test("ffmpeg is served unchanged, compressed and for good, at its own version only @copies", async ({
  site,
}) => {
  for (const [extension, type] of Object.entries({ js: /^text\/javascript/, wasm: /^application\/wasm$/ })) {
    const original = await readFile(`node_modules/@ffmpeg/core/dist/umd/ffmpeg-core.${extension}`);
    for (const encoding of ["gzip", "identity"]) {
      const { headers, body } = await fetch(`${site.app.url}${FFMPEG}.${extension}`, {
        headers: { "Accept-Encoding": encoding },
      });
      expect(headers.get("Content-Type")).toMatch(type);
      expect(headers.get("Content-Encoding") ?? "identity").toBe(encoding);
      expect(headers.get("Cache-Control")).toContain("immutable");
      expect(await sha256(body)).toBe(await sha256(original));
    }
  }
  for (const path of ["/ffmpeg/0.0.1/ffmpeg-core.js", `${FFMPEG}.json`])
    expect((await fetch(site.app.url + path)).status).toBe(404);
});

async function expectNoFfmpeg(site) {
  expect(site.front.requests.filter(({ url }) => url.startsWith("/ffmpeg/"))).toEqual([]);
  for (const extension of ["js", "wasm"])
    expect((await fetch(`${site.app.url}${FFMPEG}.${extension}`)).status).toBe(404);
}

test.describe("with BROWSER_COPIES=native", () => {
  test.use({ settings: { BROWSER_COPIES: "native" } });

  test("copies are made without ffmpeg, and a video that needs it says so @copies", async ({
    owner: page,
    site,
  }) => {
    await pick(page, [fixture("h264.mkv"), fixture("wmv2.wmv")]);
    await expectDone(page, 2);
    await expectCopying(page, 0);
    expect((await streams(site))["h264.mkv"]).toBe("ready");
    await expect(tray(page).locator("[data-copy-status=failed]")).toContainText("wmv2.wmv");
    await expectNoFfmpeg(site);
  });
});

test.describe("with BROWSER_COPIES=off", () => {
  test.use({ settings: { BROWSER_COPIES: "off" } });

  test("no copy is made or offered @copies", async ({ owner: page, site }) => {
    await pick(page, fixture("mpeg4.avi"));
    await expectDone(page);
    await expectCopying(page, 0);
    await tray(page).getByRole("link").click();
    await expect(page.getByText("No transcoder is running")).toBeVisible();
    await expect(makePlayable(page)).toHaveCount(0);
    await page.getByRole("link", { name: "Settings" }).click();
    await expect(page.getByRole("region", { name: "Streaming copies" })).toContainText(
      "No transcoder is running",
    );
    await expect(button(page, "Make all playable")).toHaveCount(0);
    expect(claims(site)).toEqual([]);
    expect(await copyCodeFetched(site)).toEqual([]);
    await expectNoFfmpeg(site);
  });
});
