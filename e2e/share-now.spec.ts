import { join } from "node:path";
import { MiB } from "../src/api/limits";
import { ffmpeg, H264, picture, tone } from "../testing/clips";
import { createNetwork } from "../testing/proxy/network";
import { startProxy } from "../testing/proxy/proxy";
import { sha256 } from "../testing/videos";
import { findViolations } from "./axe";
import { cards, expect, expectDone, expectPlaying, open, openSite, pick, test, tray } from "./fixtures";
import { arrivingVideo, FILM_SECONDS, holdOriginals, holdPieces, makeFilm, shareNow } from "./share-steps";

test.use({ settings: { BROWSER_COPIES: "on" }, permissions: ["clipboard-read", "clipboard-write"] });

const placeOf = (page) => page.locator("video").evaluate(({ currentTime }) => currentTime);
const seek = (page, seconds) =>
  page.locator("video").evaluate((video, to) => void (video.currentTime = to), seconds);
const download = (page) => page.getByRole("link", { name: "Download" });

/** Gives a function that says how often the page's video has been given another source since. */
async function countReloads(page) {
  await page.locator("video").evaluate((video) => {
    window.reloads = 0;
    video.addEventListener("emptied", () => window.reloads++);
  });
  return () => page.evaluate(() => window.reloads);
}

test("a stranger plays a film that is still going up, catches up with it, and notices nothing as it ends @copies", async ({
  owner,
  stranger,
  site,
  files,
}) => {
  const path = await makeFilm(files);
  const [letThrough, pieces] = [holdOriginals(site), holdPieces(site)];
  const link = await shareNow(owner, path);
  await expect.poll(() => owner.evaluate(() => navigator.clipboard.readText())).toBe(link);
  await expect(tray(owner)).toContainText("The original is not safe yet");
  await pieces.reached();
  const { seconds } = (await arrivingVideo(site)).lightCopy;

  await stranger.goto(link);
  await expect(stranger.getByRole("heading", { name: "film" })).toBeVisible();
  await expect(stranger.locator("video")).toHaveAttribute("poster", /\.jpg/);
  await expect(stranger.getByText(/0:\d\d of 3:20 has arrived/)).toBeVisible();
  await expect
    .poll(() => stranger.locator("video").evaluate(({ readyState }) => readyState))
    .toBeGreaterThan(1);
  expect(await placeOf(stranger)).toBeLessThan(0.5);
  expect(await stranger.locator("video").evaluate(({ duration }) => duration)).toBeCloseTo(FILM_SECONDS, 0);
  await expectPlaying(stranger);
  const reloads = await countReloads(stranger);
  await expect(tray(owner)).toHaveAttribute("data-done", "0");
  expect([await site.list(), await cards(owner).count(), await download(stranger).count()]).toEqual([
    [],
    0,
    0,
  ]);

  await seek(stranger, 150);
  await expect(stranger.getByText("You have seen all that has arrived")).toBeVisible();
  expect(Math.abs((await placeOf(stranger)) - seconds)).toBeLessThan(4.1);
  expect([await findViolations(stranger), await findViolations(owner)]).toEqual([[], []]);
  pieces.open();
  await expect.poll(() => placeOf(stranger)).toBeGreaterThan(seconds + 4.5);
  await expect(stranger.getByText("You have seen all that has arrived")).toBeHidden();

  letThrough();
  await expectDone(owner);
  await owner.getByRole("button", { name: "Dismiss film.mp4" }).click();
  await expect(download(stranger)).toBeVisible();
  await expect(tray(owner)).toHaveAttribute("data-copying", "0");
  expect((await site.list())[0].lightCopy.status).toBe("ready");
  await expect(stranger.getByRole("group", { name: "Still uploading" })).toBeHidden();
  await expectPlaying(stranger);
  expect(await reloads()).toBe(0);
  expect(await site.digests()).toEqual([await sha256(path)]);

  await stranger.reload();
  await expectPlaying(stranger);
  await expect(stranger.locator("video")).toHaveAttribute("src", /original\.mp4/);
});

test("the uploader's page is killed, viewers keep what has arrived, and picking the file again goes on @copies", async ({
  owner,
  stranger,
  site,
  files,
}) => {
  const path = await makeFilm(files);
  const [letThrough, pieces] = [holdOriginals(site), holdPieces(site)];
  const link = await shareNow(owner, path);
  await pieces.reached();
  await stranger.goto(link);
  await expectPlaying(stranger);
  const reloads = await countReloads(stranger);
  const { id, lightCopy } = await arrivingVideo(site);

  // A page that crashes says no goodbye.
  const crashed = owner.waitForEvent("crash");
  (await owner.context().newCDPSession(owner)).send("Page.crash").catch(() => {});
  await crashed;
  await expect(stranger.getByRole("group", { name: "Still uploading" })).toContainText("The rest is waiting");
  await seek(stranger, 1);
  await expectPlaying(stranger);

  pieces.open();
  const again = await owner.context().newPage();
  await open(again, site.url);
  await pick(again, path);
  await expect(again.locator("[data-share-url]")).toHaveValue(link);
  await expect.poll(() => placeOf(stranger)).toBeGreaterThan(lightCopy.seconds + 4.5);
  await expect(tray(again)).toHaveAttribute("data-done", "0");
  letThrough();
  await expectDone(again);
  await expect(tray(again)).toHaveAttribute("data-copying", "0");
  expect(await site.list()).toMatchObject([
    { id, lightCopy: { status: "ready", edition: lightCopy.edition } },
  ]);
  expect([await site.digests(), await reloads()]).toEqual([[await sha256(path)], 0]);
});

test("a page that was opened early starts by itself, and cancelling ends its link and removes the pieces @copies", async ({
  owner,
  stranger,
  site,
  files,
}) => {
  holdOriginals(site);
  const pieces = holdPieces(site, 0);
  const link = await shareNow(owner, await makeFilm(files));
  await stranger.goto(link);
  await expect(stranger.getByText("This video is still being uploaded")).toBeVisible();
  const later = holdPieces(site);
  pieces.open();
  await later.reached();
  await expectPlaying(stranger);
  expect(await stranger.locator("video").evaluate(({ duration }) => duration)).toBeCloseTo(FILM_SECONDS, 0);
  const { id } = await arrivingVideo(site);

  await owner.getByRole("button", { name: "Cancel film.mp4" }).click();
  await expect(stranger.getByText("This link no longer works")).toBeVisible();
  expect((await stranger.goto(link)).status()).toBe(404);
  const { s3, bucket: Bucket } = site.store;
  const keys = async () => (await s3.listObjectsV2({ Bucket })).Contents.map(({ Key }) => Key);
  await expect
    .poll(async () => (await keys()).filter((key) => key.includes(id) && !key.includes("changes/")))
    .toEqual([`bucketreel/videos/${id}/removed`]);
  expect(await site.unfinishedUploads()).toEqual([]);
  await expect(tray(owner)).toHaveAttribute("data-copying", "0");
});

test("an arriving video plays on its own page, where it can be given a link with a password @copies", async ({
  owner,
  stranger,
  site,
  files,
}) => {
  holdOriginals(site);
  await shareNow(owner, await makeFilm(files));
  await tray(owner).getByRole("link", { name: "film.mp4" }).click();
  await expectPlaying(owner);
  await owner.getByRole("button", { name: "Share", exact: true }).click();
  const dialog = owner.getByRole("dialog");
  await dialog.getByLabel("Password").fill("open sesame");
  await dialog.getByRole("button", { name: "Create link" }).click();
  const link = dialog.getByRole("listitem").filter({ hasText: "password" }).getByLabel("Link");

  const guarded = await link.inputValue();
  await dialog
    .getByRole("listitem")
    .filter({ hasNotText: "password" })
    .getByRole("button", { name: "Revoke" })
    .click();
  await expect(dialog.getByRole("listitem")).toHaveCount(1);
  await owner.keyboard.press("Escape");
  await tray(owner).getByRole("button", { name: "Show the list" }).click();
  await expect(owner.locator("[data-share-url]")).toHaveValue(guarded);

  await stranger.goto(guarded);
  await expect(stranger.locator("video")).toHaveCount(0);
  await stranger.getByLabel("Password").fill("open sesame");
  await stranger.getByRole("button", { name: "Watch" }).click();
  await expectPlaying(stranger);
  await expect(tray(owner)).toHaveAttribute("data-done", "0");
});

test("if the page closes once the original is stored, a viewer who has caught up goes on with that, or is told what is missing @copies", async ({
  owner,
  stranger,
  site,
  files,
}) => {
  const [letThrough, pieces] = [holdOriginals(site), holdPieces(site)];
  const link = await shareNow(owner, await makeFilm(files));
  await pieces.reached();
  const { id, lightCopy } = await arrivingVideo(site);
  const copyOnly = await site.ask("POST", `/api/files/${id}/shares`, { allowDownload: false });
  const other = await stranger.context().newPage();
  for (const [page, url] of [
    [stranger, link],
    [other, copyOnly.url],
  ]) {
    await page.goto(url);
    await expectPlaying(page);
    await seek(page, 150);
    await expect(page.getByText("You have seen all that has arrived")).toBeVisible();
  }
  letThrough();
  await expectDone(owner);
  await owner.goto("about:blank");
  await expect(stranger.locator("video")).toHaveAttribute("src", /original\.mp4/);
  await expect.poll(() => placeOf(stranger)).toBeGreaterThan(lightCopy.seconds + 4.5);
  await expect(other.getByText("This video is not ready yet")).toBeVisible();
});

const VP9 = "-c:v libvpx-vp9 -deadline realtime -cpu-used 8 -pix_fmt yuv420p -c:a libopus";

for (const [fate, isKept, rate, codecs] of [
  ["with half the frames is replaced by a proper one @copies", false, 50, VP9],
  [
    "that was repackaged is kept as the streaming copy @ffmpeg",
    true,
    10,
    `${H264} -g 20 -b:v 30k -c:a aac -b:a 32k`,
  ],
]) {
  test(`a light copy ${fate}`, async ({ owner, stranger, site, files }) => {
    await ffmpeg(files.dir, `${picture(12, "160x90", rate)} ${tone(12)} ${codecs} clip.mkv`);
    const letThrough = holdOriginals(site);
    await stranger.goto(await shareNow(owner, join(files.dir, "clip.mkv")));
    await expectPlaying(stranger);
    const reloads = await countReloads(stranger);
    await expect(tray(owner)).toContainText("All of it can be watched");
    letThrough();
    await expectDone(owner);
    await expect(tray(owner)).toHaveAttribute("data-copying", "0");

    const [{ stream, lightCopy, storyboard }] = await site.list();
    const folderOf = async (url) =>
      /stream-\w+/.exec(await site.ask("GET", url.replace("master", "video0")))[0];
    expect((await folderOf(stream.url)) === (await folderOf(lightCopy.url))).toBe(isKept);
    expect(storyboard).not.toBeNull();
    await expect(download(stranger)).toBeVisible();
    await expectPlaying(stranger);
    expect(await reloads()).toBe(0);
  });
}

test("where no copy can be made, the link says when the video is expected, and then plays it @long", async ({
  page,
  stranger,
  store,
  files,
}) => {
  const network = createNetwork({ uplink: 1_000_000, roundTripMs: 10 });
  const slow = await startProxy({ target: store.endpoint, network });
  const site = await openSite(store, { S3_PUBLIC_ENDPOINT: slow.url });
  try {
    await site.signIn(page.context());
    await open(page, site.url);
    await stranger.goto(await shareNow(page, (await files.video("film.mp4", 200 * MiB)).path));
    await expect(tray(page)).toContainText("The link will play once the upload ends");
    await expect(stranger.getByText(/The whole video is expected in about \d+ minutes?/)).toBeVisible();
    await expect(stranger.locator("video")).toHaveAttribute("poster", /\.jpg/);
    await page.getByRole("button", { name: "Pause film.mp4" }).click();
    await expect(stranger.getByText("The rest is waiting for the sender")).toBeVisible();

    network.set({ uplink: Infinity });
    await page.getByRole("button", { name: "Resume film.mp4" }).click();
    await expectDone(page);
    await expect(download(stranger)).toBeVisible();
    await expectPlaying(stranger);
  } finally {
    await Promise.all([site.close(), slow.close()]);
  }
});
