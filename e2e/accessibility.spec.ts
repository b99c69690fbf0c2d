import { readFile } from "node:fs/promises";
import { MiB } from "../src/api/limits";
import { fixture } from "../testing/videos";
import { findViolations } from "./axe";
import { cards, expect, expectDone, expectPlaying, open, pick, test, tray } from "./fixtures";
import { gate } from "./steps";
import { findTouchFaults } from "./touch";

/** Checks the page as it stands: light at 1440 px, and dark at 360. SCREENSHOTS names a folder for pictures of all four. */
async function audit(page, name) {
  const looks = [
    ["light", 1440],
    ["dark", 360],
    ...(process.env.SCREENSHOTS
      ? [
          ["light", 360],
          ["dark", 1440],
        ]
      : []),
  ];
  await page.mouse.move(0, 0);
  for (const [colorScheme, width] of looks) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await page.setViewportSize({ width, height: 800 });
    await expect(page.locator("html.dark")).toHaveCount(colorScheme === "dark" ? 1 : 0);
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}-${colorScheme}-${width}.png` });
    expect.soft(await findViolations(page), `${name}, ${colorScheme}`).toEqual([]);
    expect
      .soft(await page.evaluate(() => document.documentElement.scrollWidth), name)
      .toBeLessThanOrEqual(width);
    if (width === 360) expect.soft(await findTouchFaults(page), name).toEqual([]);
  }
  await page.setViewportSize({ width: 1440, height: 800 });
}

test("the owner's pages have no violations, and fit a phone", async ({ owner: page, site, files }) => {
  await audit(page, "empty");
  const held = gate(site.proxy, 2);
  await pick(page, [
    fixture("h264.mp4"),
    fixture("rotated.mp4"),
    fixture("mpeg4.avi"),
    fixture("audio.m4a"),
    (await files.video("film.mp4", 30 * MiB)).path,
  ]);
  await held.reached();
  await page.getByRole("button", { name: "Pause film.mp4" }).click();
  await expect(cards(page).locator("img")).toHaveCount(2);
  await audit(page, "gallery");

  await page.getByRole("button", { name: "Hide the list" }).click();
  await page.getByRole("button", { name: "Layout" }).click();
  await page.getByRole("menuitemradio", { name: "List" }).click();
  await page.getByRole("button", { name: "Actions for h264" }).click();
  await audit(page, "list-and-menu");
  await page.keyboard.press("Escape");
  await page.keyboard.press("ControlOrMeta+k");
  await page.getByText("Newest videos").waitFor();
  await audit(page, "command-menu");
  await page.getByRole("option", { name: "Keyboard shortcuts" }).click();
  await audit(page, "keys");
  await page.keyboard.press("Escape");
  await cards(page).filter({ hasText: "h264" }).click();
  await expectPlaying(page);
  await page.locator("video").evaluate((element) => element.pause());
  await audit(page, "video");
  await page.getByRole("button", { name: "Share" }).click();
  await page.getByRole("button", { name: "Create link" }).click();
  await page.getByRole("button", { name: "Revoke" }).waitFor();
  await audit(page, "share-dialog");

  const avi = (await site.list()).find(({ name }) => name === "mpeg4.avi");
  await open(page, `${site.url}/v/${avi.id}`);
  await page.getByText("No transcoder is running").waitFor();
  await audit(page, "unplayable");
  await site.ask("DELETE", `/api/files/${avi.id}`);
  await page.getByRole("button", { name: "Show the list" }).click();
  await page.getByRole("button", { name: "Discard film.mp4" }).click();
  await page.getByRole("link", { name: "Trash" }).click();
  await page.getByLabel("Select mpeg4").check();
  await audit(page, "trash");
  await site.ask("POST", "/api/upload-links", { label: "Wedding", maxFiles: 20 });
  await page.getByRole("link", { name: "Upload links" }).click();
  await page.getByRole("button", { name: "Revoke" }).waitFor();
  await audit(page, "upload-links");
  await page.getByRole("link", { name: "Settings" }).click();
  await page.getByText("No transcoder is running").waitFor();
  await audit(page, "settings");
});

test("the pages of strangers have no violations, and fit a phone", async ({ site, stranger: page }) => {
  const id = await site.upload("clip.mp4", await readFile(fixture("h264.mp4")));
  const shareLink = async (body) => (await site.ask("POST", `/api/files/${id}/shares`, body)).url;
  const pages = {
    "sign-in": site.url,
    shared: await shareLink({}),
    embedded: (await shareLink({})).replace("/s/", "/embed/"),
    locked: await shareLink({ password: "secret" }),
    guest: (await site.ask("POST", "/api/upload-links", { label: "Wedding" })).url,
    ended: `${site.url}/s/gone`,
    missing: `${site.url}/nowhere`,
  };
  for (const [name, url] of Object.entries(pages)) {
    await page.goto(url, { waitUntil: "networkidle" });
    await audit(page, name);
  }
});

test("upload, search, play and share work by keyboard alone at 360 px", async ({ owner: page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  async function tabTo(target) {
    await target.waitFor();
    for (
      let presses = 0;
      !(await target.evaluate((element) => element === document.activeElement));
      presses++
    ) {
      expect(presses).toBeLessThan(60);
      await page.keyboard.press("Tab");
    }
  }

  const chooser = page.waitForEvent("filechooser");
  await tabTo(page.getByRole("button", { name: "Choose videos" }));
  await page.keyboard.press("Enter");
  await (await chooser).setFiles([fixture("long.mp4"), fixture("vp9.webm")]);
  await expectDone(page, 2);
  await expect(cards(page)).toHaveCount(2);
  await tabTo(page.getByRole("button", { name: "Close the tray" }));
  await page.keyboard.press("Enter");
  await expect(tray(page)).toBeHidden();

  await page.keyboard.press("/");
  await page.keyboard.type("lon");
  await expect(cards(page)).toHaveCount(1);
  await tabTo(cards(page));
  await page.keyboard.press("Enter");
  await expectPlaying(page);
  await page.keyboard.press("Space");
  await expect.poll(() => page.locator("video").evaluate((element) => element.paused)).toBe(true);

  await tabTo(page.getByRole("button", { name: "Share" }));
  await page.keyboard.press("Enter");
  await tabTo(page.getByRole("button", { name: "Create link" }));
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Link", { exact: true })).toHaveValue(/\/s\/\w{64}$/);
  await page.keyboard.press("Escape");
  await expect(page.getByRole("button", { name: "Share" })).toBeFocused();
});
