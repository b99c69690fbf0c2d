import { open as openFile, rename, stat, utimes } from "node:fs/promises";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { MiB } from "../src/api/limits";
import { startApp } from "../testing/app-process";
import { startProxy } from "../testing/proxy/proxy";
import { isPartPut, isSimplePut, partNumberOf } from "../testing/proxy/requests";
import { leaveUnfinished } from "../testing/release/format-1-resume";
import { sha256 } from "../testing/videos";
import { expect, expectDone, expectPlaying, open, pick, test, tray } from "./fixtures";
import { dropPaths, gate } from "./steps";

// Seven parts, of which four are stored when the page goes.
test.use({ settings: { S3_PART_SIZE: String(5 * MiB) } });
const SIZE = 35 * MiB;
const MISSING = [5, 6, 7];

/** Gives the function that lists the parts sent after the reload. */
async function reloadMidway(page, site, begin) {
  const held = gate(site.proxy, 4);
  await begin();
  await held.reached();
  await open(page, site.url);
  await expect(tray(page)).toContainText("Unfinished");
  return held.open();
}

test("after a reload only the missing parts are sent, even of a file with a new name and date @storage", async ({
  owner: page,
  site,
  files,
}) => {
  const video = await files.video("film.mp4", SIZE);
  const sentSince = await reloadMidway(page, site, () => pick(page, video.path));
  await expect(tray(page)).toHaveAttribute("data-total", "0");
  await expect(tray(page)).toHaveAttribute("data-failed", "0");
  const stored = await page.evaluate(async () => (await navigator.storage.estimate()).usage);
  expect(stored).toBeLessThan(MiB);

  const renamed = join(files.dir, "renamed.mp4");
  await rename(video.path, renamed);
  await utimes(renamed, 0, 0);
  await pick(page, renamed);
  await expectDone(page);
  expect(sentSince()).toEqual(MISSING);
  expect(await site.digests()).toEqual([video.sha256]);
  expect((await site.list())[0].name).toBe("renamed.mp4");
  await expect(tray(page).getByRole("listitem")).toHaveCount(1);

  await open(page, site.url);
  await expect(tray(page)).toBeHidden();
});

test("an upload goes on from a browser's records of format 1", async ({ page, site, files }) => {
  const video = await files.video("film.mp4", 21 * MiB);
  const { fingerprint, record } = await leaveUnfinished(site, "film.mp4", video.path);
  const row = { key: "old.1", name: "film.mp4", size: video.size, sent: 5 * MiB, addedAt: Date.now() };
  await page.goto(`${site.url}/robots.txt`);
  await page.evaluate(
    async ({ fingerprint, record, row }) => {
      const opening = indexedDB.open("bucketreel-owner", 1);
      opening.onupgradeneeded = () => {
        opening.result.createObjectStore("resume").put([record], fingerprint);
        opening.result.createObjectStore("unfinished", { keyPath: "key" }).put({ ...row, fingerprint });
      };
      await new Promise((resolve) => (opening.onsuccess = resolve));
      opening.result.close();
    },
    { fingerprint, record, row },
  );

  await site.signIn(page.context());
  await open(page, site.url);
  await expect(tray(page)).toContainText("Unfinished");
  await pick(page, video.path);
  await expectDone(page);
  expect(site.proxy.requests.filter(isPartPut).map(partNumberOf).sort()).toEqual([1, 2, 3, 4, 5]);
  expect(await site.list()).toMatchObject([{ id: record.id }]);
  expect(await site.digests()).toEqual([video.sha256]);
});

test("a dropped file keeps its handle, and resumes, after its browser was killed @long", async ({
  site,
  files,
  launchOptions,
}) => {
  const video = await files.video("film.mp4", SIZE);
  const launch = () => chromium.launchPersistentContext(join(files.dir, "profile"), launchOptions);
  const held = gate(site.proxy, 4);
  const first = await launch();
  const [page] = first.pages();
  await site.signIn(first);
  await open(page, site.url);
  await dropPaths(page, [video.path]);
  await held.reached();

  const { processInfo } = await (
    await first.browser().newBrowserCDPSession()
  ).send("SystemInfo.getProcessInfo");
  const closed = first.waitForEvent("close");
  for (const { id } of processInfo.filter(({ type }) => type === "browser")) process.kill(id, "SIGKILL");
  await closed;

  const second = await launch();
  try {
    const [again] = second.pages();
    await site.signIn(second);
    await open(again, site.url);
    const sentSince = held.open();
    // A headless browser can't be told to allow the handle, so dropping the file again stands for the prompt.
    await expect(tray(again)).toContainText("Unfinished");
    await expect(tray(again)).not.toContainText("pick the file again");
    await dropPaths(again, [video.path]);
    await expectDone(again);
    expect(sentSince()).toEqual(MISSING);
    expect(await site.digests()).toEqual([video.sha256]);
  } finally {
    await second.close();
  }
});

test("where the picker gave a handle, one click resumes @long", async ({ owner: page, site, files }) => {
  const video = await files.video("film.mp4", SIZE);
  // A real handle that needs no prompt: one to the page's own file system.
  const input = await page.evaluateHandle(() =>
    Object.assign(document.createElement("input"), { type: "file" }),
  );
  await input.evaluate((element) => document.head.append(element));
  await input.setInputFiles(video.path);
  await input.evaluate(async (element) => {
    const handle = await (await navigator.storage.getDirectory()).getFileHandle("film.mp4", { create: true });
    await element.files[0].stream().pipeTo(await handle.createWritable());
    element.remove();
    window.showOpenFilePicker = async () => [handle];
  });
  const sentSince = await reloadMidway(page, site, () =>
    page.getByRole("button", { name: "Choose videos" }).click(),
  );
  await page.getByRole("button", { name: "Resume film.mp4" }).click();
  await expectDone(page);
  expect(sentSince()).toEqual(MISSING);
  expect(await site.digests()).toEqual([video.sha256]);
});

test("another file of the same name, size and date is stored whole, never as a blend @storage", async ({
  owner: page,
  site,
  files,
}) => {
  const { path } = await files.video("film.mp4", SIZE);
  await reloadMidway(page, site, () => pick(page, path));
  const { atime, mtime } = await stat(path);
  const file = await openFile(path, "r+");
  const { buffer } = await file.read(Buffer.alloc(1), 0, 1, 7 * MiB);
  await file.write(Buffer.of(~buffer[0]), 0, 1, 7 * MiB);
  await file.close();
  await utimes(path, atime, mtime);

  await pick(page, path);
  await expectDone(page);
  expect(await site.digests()).toEqual([await sha256(path)]);
});

test("a file that was done before the reload is not sent again @long", async ({
  owner: page,
  site,
  files,
}) => {
  const videos = [
    await files.video("done.mp4", MiB),
    await files.video("a.mp4", SIZE),
    await files.video("b.mp4", SIZE),
  ];
  const paths = videos.map(({ path }) => path);
  await reloadMidway(page, site, async () => {
    await pick(page, paths[0]);
    await expectDone(page);
    await pick(page, paths.slice(1));
  });
  await pick(page, paths);
  await expectDone(page, 3);
  const simple = site.proxy.requests.filter(isSimplePut);
  expect(simple).toHaveLength(1);
  expect((await site.digests()).sort()).toEqual(videos.map((video) => video.sha256).sort());
});

test("an upload that the store has dropped starts over and says so @storage @long", async ({
  owner: page,
  site,
  files,
}) => {
  const video = await files.video("film.mp4", SIZE);
  await reloadMidway(page, site, () => pick(page, video.path));
  const [{ Key, UploadId }] = await site.unfinishedUploads();
  await site.store.s3.abortMultipartUpload({ Bucket: site.store.bucket, Key, UploadId });
  await pick(page, video.path);
  await expectDone(page);
  await expect(tray(page)).toContainText("started over");
  expect(await site.digests()).toEqual([video.sha256]);
});

test("discarding an unfinished upload removes its parts", async ({ owner: page, site, files }) => {
  const video = await files.video("film.mp4", SIZE);
  await reloadMidway(page, site, () => pick(page, video.path));
  await page.getByRole("button", { name: "Discard film.mp4" }).click();
  await expect.poll(site.unfinishedUploads).toEqual([]);
  await open(page, site.url);
  await expect(tray(page)).toBeHidden();
});

test("of two tabs with one unfinished upload, one sends it @long", async ({ owner: page, site, files }) => {
  const video = await files.video("film.mp4", SIZE);
  const held = gate(site.proxy, 4);
  await pick(page, video.path);
  await held.reached();
  const other = await page.context().newPage();
  await open(other, site.url);
  await expect(tray(other)).toBeHidden();
  await pick(other, video.path);
  await expect(tray(other)).toContainText("another tab");

  held.open();
  await expectDone(page);
  await expectDone(other);
  const stored = site.proxy.requests.filter((each) => isPartPut(each) && each.status === 200);
  expect(stored.map(partNumberOf).sort((a, b) => a - b)).toEqual([1, 2, 3, 4, ...MISSING]);
  expect(await site.digests()).toEqual([video.sha256]);
});

test("two instances behind a round-robin proxy upload, resume and play as one @main @long", async ({
  page,
  site,
  files,
}) => {
  const second = await startApp(site.env);
  const balancer = await startProxy({ target: [site.app.url, second.url] });
  try {
    page.on("dialog", (dialog) => dialog.accept());
    const video = await files.video("film.mp4", SIZE);
    await site.signIn(page.context());
    await open(page, balancer.url);
    const sentSince = await reloadMidway(page, { ...site, url: balancer.url }, () => pick(page, video.path));
    await pick(page, video.path);
    await expectDone(page);
    expect(sentSince()).toEqual(MISSING);
    expect(await site.digests()).toEqual([video.sha256]);
    await tray(page).getByRole("link", { name: "film.mp4" }).click();
    await expectPlaying(page);
  } finally {
    await Promise.all([balancer.close(), second.kill()]);
  }
});
