// What Safari and the iPhone do differently, put into Chromium. WebKitGTK has no wake lock, and is no phone.
import { devices } from "@playwright/test";
import { MiB } from "../src/api/limits";
import { expect, expectDone, open, pick, test, tray } from "./fixtures";
import { gate } from "./steps";

const { userAgent, viewport, hasTouch } = devices["iPhone 15"];
test.use({ userAgent, viewport, hasTouch, settings: { S3_PART_SIZE: String(5 * MiB) } });

/** Safari grants a lock only soon after a tap. The test says when that time is over, by `window.isSoonAfterTap`. */
function asSafari() {
  delete window.showOpenFilePicker;
  window.locks = [];
  addEventListener("pointerdown", () => (window.isSoonAfterTap = true), true);
  navigator.wakeLock.request = async () => {
    if (!window.isSoonAfterTap) throw new DOMException("Permission was denied", "NotAllowedError");
    const lock = { released: false, release: async () => void (lock.released = true) };
    window.locks.push(lock);
    return lock;
  };
}

test("the screen stays on from the tap that opens the picker, and the tray says to keep the page open @long", async ({
  signedIn: page,
  site,
  files,
}) => {
  await page.addInitScript(asSafari);
  await open(page, site.url);
  const heldLocks = () => page.evaluate(() => window.locks.filter(({ released }) => !released).length);
  const held = gate(site.proxy, 1);

  const [picker] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.locator("[data-choose-videos]").tap(),
  ]);
  await expect.poll(heldLocks).toBe(1);
  await page.evaluate(() => (window.isSoonAfterTap = false));
  await picker.setFiles((await files.video("film.mp4", 21 * MiB)).path);
  await held.reached();
  await expect(tray(page)).toContainText("Keep this page open");
  expect(await heldLocks()).toBe(1);

  // As after a visit to another app: the lock has lapsed, and only the next tap can renew it.
  await page.evaluate(async () => {
    await window.locks[0].release();
    document.dispatchEvent(new Event("visibilitychange"));
  });
  expect(await heldLocks()).toBe(0);
  await tray(page).getByText("Keep this page open").tap();
  await expect.poll(heldLocks).toBe(1);

  held.open();
  await expectDone(page);
  await expect(tray(page)).not.toContainText("Keep this page open");
  await expect.poll(heldLocks).toBe(0);

  await open(page, `${site.url}/v/${(await site.list())[0].id}`);
  await page.getByRole("button", { name: "Add captions" }).waitFor();
  await expect(page.locator("input[type=file][accept]")).toHaveCount(0);
});

test("an upload that begins after IndexedDB's connection was lost can still be resumed @long", async ({
  owner: page,
  site,
  files,
}) => {
  await page.workers()[0].evaluate(() => {
    const fresh = new WeakSet();
    const { open } = IDBFactory.prototype;
    IDBFactory.prototype.open = function (...args) {
      const request = open.apply(this, args);
      request.addEventListener("success", () => fresh.add(request.result));
      return request;
    };
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function (...args) {
      if (fresh.has(this)) return transaction.apply(this, args);
      throw new DOMException("Connection to Indexed Database server lost.", "UnknownError");
    };
  });
  const video = await files.video("film.mp4", 21 * MiB);
  const held = gate(site.proxy, 2);
  await pick(page, video.path);
  await held.reached();

  await open(page, site.url);
  await expect(tray(page)).toContainText("Unfinished");
  const sentAgain = held.open();
  await pick(page, video.path);
  await expectDone(page);
  expect([sentAgain(), await site.digests()]).toEqual([[3, 4, 5], [video.sha256]]);
});
