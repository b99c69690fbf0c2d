import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { MiB } from "../src/api/limits";
import { MOST_HELD_BYTES } from "../src/workers/browser/webkit-bodies";
import { isPartPut } from "../testing/proxy/requests";
import { fixture, sha256 } from "../testing/videos";
import { cards, expect, expectDone, expectPlaying, open, pick, test, tray } from "./fixtures";
import { dropPaths, gate } from "./steps";

test("a small and a multipart video go straight to the bucket, play, seek and download whole @main @storage", async ({
  owner: page,
  site,
  files,
}) => {
  const videos = [await files.video("small.mp4", 2 * MiB), await files.video("large.mp4", 33 * MiB)];
  await pick(
    page,
    videos.map(({ path }) => path),
  );
  await expectDone(page, 2);
  await expect(tray(page)).toHaveAttribute("data-total", "2");
  await expect(tray(page)).toHaveAttribute("data-failed", "0");
  expect(page.workers().length).toBeGreaterThan(0);

  const puts = site.proxy.requests.filter(({ method, url }) => method === "PUT" && url.includes("original"));
  expect(puts.filter((put) => !isPartPut(put)).map(({ bodyBytes }) => bodyBytes)).toEqual([2 * MiB]);
  expect(puts.filter(isPartPut).length).toBeGreaterThan(1);
  expect(puts.every(({ headers }) => headers["content-md5"])).toBe(true);

  await expect(cards(page)).toHaveCount(2);
  for (const [title, video] of [
    ["small", videos[0]],
    ["large", videos[1]],
  ]) {
    const card = cards(page).filter({ hasText: title });
    await expect(card).toContainText("0:06");
    await expect.poll(() => card.locator("img").evaluate((image) => image.naturalWidth)).toBe(320);
    await card.click();
    await expectPlaying(page);
    await page.locator("video").evaluate((element) => {
      element.pause();
      element.currentTime = 4;
      return new Promise((resolve) => element.addEventListener("seeked", resolve));
    });
    expect(await page.locator("video").evaluate((element) => element.currentTime)).toBe(4);
    await expect(page.getByRole("region", { name: "Details" })).toContainText("Verified");

    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("link", { name: "Download" }).click(),
    ]);
    expect(download.suggestedFilename()).toBe(`${title}.mp4`);
    expect(await sha256(await download.path())).toBe(video.sha256);
    await page.goBack();
  }

  const bytesToApp = site.front.requests.reduce((sum, { bodyBytes }) => sum + bodyBytes, 0);
  expect(bytesToApp).toBeLessThan(20_000);
  expect(await site.unfinishedUploads()).toEqual([]);
});

test("an upload pauses, lives on while the user moves about, can be watched meanwhile, and resumes @storage", async ({
  signedIn: page,
  site,
  files,
}) => {
  await site.upload("earlier.mp4", await readFile(fixture("h264.mp4")));
  await open(page, site.url);
  const video = await files.video("film.mp4", 40 * MiB);
  const held = gate(site.proxy, 3);
  await pick(page, video.path);
  await held.reached();

  await expect(page).toHaveTitle(/^\d+% · Bucketreel$/);
  await page.getByRole("button", { name: "Watch film.mp4 now" }).click();
  await expectPlaying(page);
  await page.keyboard.press("Escape");

  await cards(page).first().click();
  await expect(page).toHaveURL(/\/v\//);
  await page.getByRole("button", { name: "Show the list" }).click();
  await page.getByRole("button", { name: "Pause film.mp4" }).click();
  await expect(tray(page)).toContainText("Paused");
  held.open();
  await page.getByRole("button", { name: "Resume film.mp4" }).click();
  await expectDone(page);
  expect(await site.digests()).toContain(video.sha256);
  await expect(page).toHaveTitle("earlier · Bucketreel");
});

test("the page warns before it is closed while uploading", async ({ owner: page, site, files }) => {
  const held = gate(site.proxy, 1);
  await pick(page, (await files.video("film.mp4", 24 * MiB)).path);
  await held.reached();
  await page.getByRole("button", { name: "Hide the list" }).click();
  const [dialog] = await Promise.all([page.waitForEvent("dialog"), page.reload()]);
  expect(dialog.type()).toBe("beforeunload");
});

test("cancelling leaves no video, no parts and no error @storage", async ({ owner: page, site, files }) => {
  const held = gate(site.proxy, 2);
  await pick(page, (await files.video("film.mp4", 40 * MiB)).path);
  await held.reached();
  await page.getByRole("button", { name: "Cancel film.mp4" }).click();
  await expect(tray(page)).toBeHidden();
  await expect.poll(site.unfinishedUploads).toEqual([]);
  await expect
    .poll(() => site.front.requests.find(({ url }) => url === "/api/cancel-upload")?.status)
    .toBe(200);
  expect(await site.list()).toEqual([]);
  await expect(page.locator("[data-sonner-toast]")).toHaveCount(0);
});

test("a file that is in the gallery is not sent again, unless the user says so @storage", async ({
  owner: page,
  site,
  files,
}) => {
  const first = await files.video("first.mp4", 21 * MiB, "same");
  await pick(page, first.path);
  await expectDone(page);
  const sent = site.proxy.requests.filter(isPartPut).length;

  await pick(page, (await files.video("copy.mp4", 21 * MiB, "same")).path);
  await expectDone(page, 2);
  await expect(tray(page)).toContainText("Already in the gallery");
  const [{ id }] = await site.list();
  await expect(tray(page).getByRole("link", { name: "copy.mp4" })).toHaveAttribute("href", `/v/${id}`);
  expect(site.proxy.requests.filter(isPartPut).length).toBe(sent);

  await page.getByRole("button", { name: "Upload anyway" }).click();
  await expect(cards(page)).toHaveCount(2);
  expect(await site.digests()).toEqual([first.sha256, first.sha256]);
});

test("an empty file and a text file are refused by name, and the rest of the batch goes on", async ({
  owner: page,
  site,
  files,
}) => {
  await writeFile(join(files.dir, "empty.mp4"), "");
  await writeFile(join(files.dir, "a.mp4"), "Just some words.");
  await pick(page, [join(files.dir, "empty.mp4"), join(files.dir, "a.mp4"), fixture("h264.mp4")]);
  await expectDone(page);
  await expect(tray(page)).toHaveAttribute("data-failed", "2");
  await expect(tray(page).getByRole("listitem").filter({ hasText: "empty.mp4" })).toContainText(
    "The file is empty",
  );
  await expect(
    tray(page)
      .getByRole("listitem")
      .filter({ hasText: /^a\.mp4/ }),
  ).toContainText("not a video");
  expect((await site.list()).map(({ name }) => name)).toEqual(["h264.mp4"]);
});

/** A fixture made distinct by a few trailing bytes, or it would count as a duplicate. */
async function asFile(fixtureName, name, mimeType = "video/mp4") {
  return {
    name,
    mimeType,
    buffer: Buffer.concat([await readFile(fixture(fixtureName)), Buffer.from(name + mimeType)]),
  };
}

test("a camera's twin and thumbnail are skipped, unless its video is broken", async ({
  owner: page,
  site,
}) => {
  const clips = ["GL010001.LRV", "GX010001.MP4", "GL010002.LRV"].map((name) => asFile("h264.mp4", name));
  const others = ["GX010001.THM", "GX010002.MP4"].map((name) => ({
    name,
    mimeType: "image/jpeg",
    buffer: Buffer.from("ffd8ffe00010", "hex"),
  }));
  await pick(page, [...(await Promise.all(clips)), ...others]);
  await expectDone(page, 2);
  await expect(tray(page)).toHaveAttribute("data-failed", "1");
  await expect(tray(page)).toContainText("small copy of 1 video");
  expect((await site.list()).map(({ name }) => name).sort()).toEqual(["GL010002.LRV", "GX010001.MP4"]);
});

test("files are judged by content, whatever their names and types", async ({ owner: page, site }) => {
  const picked = await Promise.all([
    asFile("h264.mkv", "a.mkv", ""),
    asFile("h264.mkv", "b.mkv", "video/x-matroska"),
    asFile("h264.mkv", "c.mkv", "video/matroska"),
    asFile("h264.mov", "CLIP.MOV", ""),
    asFile("h264.ts", "d.ts", "text/vnd.trolltech.linguist"),
    asFile("h264.mp4", "no extension", ""),
  ]);
  await pick(page, picked);
  await expectDone(page, picked.length);
  const stored = (await site.list()).map(({ name, url }) => `${name} ${/original\.(\w+)/.exec(url)[1]}`);
  expect(stored.sort()).toEqual([
    "CLIP.MOV mov",
    "a.mkv mkv",
    "b.mkv mkv",
    "c.mkv mkv",
    "d.ts ts",
    "no extension mp4",
  ]);
});

test("a video is shown and downloaded under its name, however odd @storage", async ({
  owner: page,
  site,
}) => {
  const names = [
    "旅行 فيديو 🎬 #1+50%?.mp4",
    "a  b.mp4",
    `it's "ok".mp4`,
    "cafe\u0301.mp4",
    `${"x".repeat(251)}.mp4`,
  ];
  await pick(page, await Promise.all(names.map((name) => asFile("h264.mp4", name))));
  await expectDone(page, names.length);
  const listed = await site.list();
  expect(listed.map(({ name }) => name).sort()).toEqual(names.toSorted());
  await expect(cards(page)).toHaveCount(names.length);

  for (const { id, name, downloadUrl } of listed) {
    expect(await page.locator(`main a[href="/v/${id}"] p`).first().innerText()).toBe(
      name.replace(".mp4", ""),
    );
    const disposition = (await fetch(downloadUrl)).headers.get("content-disposition");
    const [, encoded, plain] = /filename\*=UTF-8''(.*)$|filename="?([^";]*)"?$/.exec(disposition);
    expect(plain ?? decodeURIComponent(encoded)).toBe(name.replace(/x{232,}/, "x".repeat(231)));
  }
  const saving = page.waitForEvent("download");
  await page.evaluate(
    (url) => location.assign(url),
    listed.find(({ name }) => name.length > 250).downloadUrl,
  );
  expect([await (await saving).failure(), (await saving).suggestedFilename()]).toEqual([
    null,
    `${"x".repeat(231)}.mp4`,
  ]);

  await cards(page).filter({ hasText: "旅行" }).click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Download" }).click(),
  ]);
  // The browser itself replaces what Windows forbids.
  expect(download.suggestedFilename()).toBe("旅行 فيديو 🎬 #1+50%_.mp4");
});

test("a hostile name stays text in the page, the key and the log", async ({ owner: page, site }) => {
  const names = ["<img src=x onerror=alert(1)>.mp4", "../../a.mp4", "a\r\nSet-Cookie: b=c.mp4"];
  await pick(page, await Promise.all(names.map((name) => asFile("h264.mp4", name))));
  await expectDone(page, names.length);
  await expect(cards(page).filter({ hasText: "<img src=x onerror=alert(1)>" })).toHaveCount(1);
  await expect(page.locator("img[src=x]")).toHaveCount(0);

  const listed = await site.list();
  expect(listed.map(({ name }) => name).sort()).toEqual(names.toSorted());
  for (const { url, downloadUrl } of listed) {
    expect(new URL(url).pathname).toMatch(/^\/[\w-]+\/bucketreel\/videos\/\w+\/original\.mp4$/);
    const { headers } = await fetch(downloadUrl);
    expect(headers.get("set-cookie")).toBeNull();
    expect(headers.get("content-disposition")).not.toMatch(/\/|%2F|%0D|%0A/i);
  }
  expect(site.app.output()).not.toMatch(/^Set-Cookie/m);
});

test("two different files of one name are two videos", async ({ owner: page, site, files }) => {
  const videos = [await files.video("a/clip.mp4", MiB), await files.video("b/clip.mp4", MiB)];
  await pick(
    page,
    videos.map(({ path }) => path),
  );
  await expectDone(page, 2);
  expect((await site.digests()).sort()).toEqual(videos.map((video) => video.sha256).sort());
});

test("a dropped folder's videos are uploaded and tagged, and the rest is summed up in one line", async ({
  owner: page,
  site,
  files,
}) => {
  await files.copy("h264.mp4", "Holiday/clip.mp4");
  await files.copy("vp9.webm", "Holiday/day 2/late/night.webm");
  await files.copy("h264.mkv", "Holiday/@eaDir/clip.mp4/SYNOPHOTO_FILM_M.mp4");
  await files.copy("h264.mov", "Holiday/day 2/#recycle/deleted.mov");
  for (const name of [".DS_Store", "._clip.mp4", "day 2/notes.txt"])
    await writeFile(join(files.dir, "Holiday", name), "\0\x05\x16\x07 no video");
  await dropPaths(page, [join(files.dir, "Holiday")]);
  await expectDone(page, 2);
  await expect(tray(page)).toHaveAttribute("data-total", "2");
  await expect(tray(page)).toHaveAttribute("data-failed", "0");
  await expect(tray(page).getByText(/^Skipped \d files that are not videos\.$/)).toBeVisible();
  expect((await site.list()).map(({ tags }) => tags)).toEqual([["Holiday"], ["Holiday"]]);
  await expect(tray(page)).toContainText("Skipped 2 files in hidden or system folders.");

  await dropPaths(page, [join(files.dir, "Holiday/day 2/#recycle")]);
  await expectDone(page, 3);
});

test("uploads work over plain HTTP, where a page has no Web Locks, crypto.subtle or WebCodecs", async ({
  page,
  site,
  files,
}) => {
  const url = site.url.replace("127.0.0.1", "gallery.test");
  await page.goto(url);
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  await page.getByLabel("Password").fill(site.env.GALLERY_PASSWORD);
  await page.keyboard.press("Enter");
  await page.locator("html[data-uploader=ready]").waitFor();
  const video = await files.video("phone.mp4", 22 * MiB);
  await pick(page, video.path);
  await expectDone(page);
  expect(await site.digests()).toEqual([video.sha256]);
  await expect(cards(page)).toContainText("0:06");
});

test.describe("as Safari", () => {
  test.use({
    userAgent:
      "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/26.0 Safari/605.1.15",
  });

  test("each part is read into memory before it is sent, and never through a stream", async ({
    owner: page,
    site,
    files,
  }) => {
    const [worker] = page.workers();
    await worker.evaluate(() => {
      const { send } = XMLHttpRequest.prototype;
      self.bodyKinds = new Set();
      Blob.prototype.stream = () => void self.bodyKinds.add("stream");
      XMLHttpRequest.prototype.send = function (body) {
        self.bodyKinds.add(body.constructor.name);
        // Playwright would copy any other body out of the browser, slowly.
        send.call(this, new Blob([body]));
      };
    });
    const video = await files.video("film.mp4", 22 * MiB);
    await pick(page, video.path);
    await expectDone(page);
    expect(await worker.evaluate(() => [...self.bodyKinds])).toEqual(["Uint8Array"]);
    expect(await site.digests()).toEqual([video.sha256]);
  });

  test("many small files are in flight only as far as they fit in memory @long", async ({
    owner: page,
    site,
    files,
  }) => {
    const [worker] = page.workers();
    await worker.evaluate(() => {
      const { send } = XMLHttpRequest.prototype;
      let held = 0;
      self.mostHeld = 0;
      XMLHttpRequest.prototype.send = function (body) {
        const { length } = body;
        self.mostHeld = Math.max(self.mostHeld, (held += length));
        this.addEventListener("loadend", () => (held -= length));
        // Late, so that requests gather as they do on a slow network.
        setTimeout((copy) => send.call(this, copy), 1000, new Blob([body]));
      };
    });
    const videos = await Promise.all([1, 2, 3, 4, 5].map((each) => files.video(`${each}.mp4`, 18 * MiB)));
    await pick(
      page,
      videos.map(({ path }) => path),
    );
    await expectDone(page, videos.length);
    expect(await worker.evaluate(() => self.mostHeld)).toBeLessThanOrEqual(MOST_HELD_BYTES);
    expect((await site.digests()).sort()).toEqual(videos.map(({ sha256 }) => sha256).sort());
  });

  test.describe(() => {
    test.use({ settings: { S3_PART_SIZE: String(21 * MiB) } });

    test("a large part goes as a slice, and again from memory if that request never ends @long", async ({
      owner: page,
      site,
      files,
    }) => {
      const [worker] = page.workers();
      await worker.evaluate((largeBytes) => {
        const { send } = XMLHttpRequest.prototype;
        self.largeBodyKinds = [];
        XMLHttpRequest.prototype.send = function (body) {
          if ((body.size ?? body.length) === largeBytes) self.largeBodyKinds.push(body.constructor.name);
          if (body instanceof Blob) {
            // As in Safari 26, the store takes it and the page never hears.
            this.abort = this.onloadend;
            this.onloadend = null;
          }
          send.call(this, new Blob([body]));
        };
      }, 21 * MiB);
      const video = await files.video("film.mp4", 22 * MiB);
      await pick(page, video.path);
      await expectDone(page);
      expect(await worker.evaluate(() => self.largeBodyKinds)).toEqual(["Blob", "Uint8Array"]);
      expect(await site.digests()).toEqual([video.sha256]);
    });
  });
});

test("files that are paused or cancelled while the worker has yet to get them stay so @long", async ({
  owner: page,
  site,
}) => {
  const picked = await Promise.all(
    Array.from({ length: 40 }, (_, index) => asFile("vp9.webm", `${index}.webm`)),
  );
  // The worker's answers are held back, so all but the first files are still with the page.
  const [worker] = page.workers();
  await worker.evaluate(() => {
    const held = [];
    const post = self.postMessage.bind(self);
    self.postMessage = (message) => (message.type === "added" ? held.push(message) : post(message));
    self.release = () => {
      self.postMessage = post;
      for (const message of held) post(message);
    };
  });
  await pick(page, picked);
  await expectDone(page, 6);
  await expect(tray(page)).toHaveAttribute("data-total", "40");
  await page.getByRole("button", { name: "Cancel 6.webm" }).click();
  await page.getByRole("button", { name: "Pause all" }).click();
  await worker.evaluate(() => self.release());
  await expect(tray(page).getByRole("heading")).toHaveText("6 uploaded, 33 paused");
  await page.getByRole("button", { name: "Resume 7.webm" }).click();
  await expect(tray(page).getByRole("heading")).toHaveText("7 uploaded, 32 paused");
  await page.getByRole("button", { name: "Resume all" }).click();
  await expectDone(page, 39);
  const names = picked.map(({ name }) => name).filter((name) => name !== "6.webm");
  expect((await site.list()).map(({ name }) => name).sort()).toEqual(names.sort());
});

test("10,000 files are queued with only a screenful of rows in the page @long", async ({
  owner: page,
  site,
}) => {
  await site.proxy.refuse(true);
  const head = [...(await readFile(fixture("h264.mp4"))).subarray(0, 64)];
  await page
    .locator("input[type=file]")
    .first()
    .evaluate((input, bytes) => {
      const transfer = new DataTransfer();
      for (let index = 0; index < 10_000; index++)
        transfer.items.add(new File([new Uint8Array(bytes), String(index)], `${index}.mp4`));
      input.files = transfer.files;
      input.dispatchEvent(new Event("change", { bubbles: true }));
    }, head);
  await expect(tray(page)).toHaveAttribute("data-total", "10000");
  expect(await tray(page).getByRole("listitem").count()).toBeLessThan(40);
  await page.getByRole("button", { name: "Pause all" }).click();
  await expect(tray(page).getByRole("heading")).toHaveText("10,000 paused");
});
