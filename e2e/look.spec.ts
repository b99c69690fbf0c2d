import { readFile } from "node:fs/promises";
import { MiB } from "../src/api/limits";
import { seedVideos } from "../testing/library/seed";
import { fixture } from "../testing/videos";
import { findViolations } from "./axe";
import { cards, expect, expectDone, expectPlaying, open, pick, test, tray } from "./fixtures";
import { gate } from "./steps";

const seed = (site, ...titles) =>
  seedVideos(
    site.store,
    titles.map((title) => ({ name: `${title}.mp4`, media: {} })),
  );
const selected = (page) =>
  page
    .getByRole("checkbox", { checked: true })
    .evaluateAll((boxes) => boxes.map(({ ariaLabel }) => ariaLabel.at(-1)).join(""));

/** In the form that shadcn/ui's theme editors give. */
const OTHER_THEME = `
  :root { --radius: 0rem; --background: rgb(255, 250, 240); --foreground: rgb(40, 20, 0); --card: rgb(255, 240, 200);
    --primary: rgb(0, 110, 60); --primary-foreground: rgb(240, 255, 240); --border: rgb(200, 150, 50); --input: rgb(150, 90, 10);
    --sidebar: rgb(230, 220, 190); }
  .dark { --primary: rgb(120, 230, 170); --card: rgb(50, 40, 20); }`;

test("another theme's tokens restyle buttons, cards, fields, dialogs and the sidebar", async ({
  signedIn: page,
  site,
}) => {
  await open(page, `${site.url}/links`);
  const button = page.getByRole("button", { name: "Create link" });
  const [card, dialog] = [page.locator("[data-slot=card]"), page.locator("[data-slot=dialog-content]")];
  await expect(button).not.toHaveCSS("border-radius", "0px");
  await page.addStyleTag({ content: OTHER_THEME });

  await expect(button).toHaveCSS("background-color", "rgb(0, 110, 60)");
  await expect(button).toHaveCSS("color", "rgb(240, 255, 240)");
  await expect(button).toHaveCSS("border-radius", "0px");
  await expect(card).toHaveCSS("background-color", "rgb(255, 240, 200)");
  await expect(card).toHaveCSS("border-color", "rgb(200, 150, 50)");
  await expect(page.getByPlaceholder("Wedding")).toHaveCSS("border-color", "rgb(150, 90, 10)");
  await expect(page.locator("[data-slot=sidebar-inner]")).toHaveCSS("background-color", "rgb(230, 220, 190)");
  await page.keyboard.press("?");
  await expect(dialog).toHaveCSS("background-color", "rgb(255, 250, 240)");
  await expect(dialog).toHaveCSS("color", "rgb(40, 20, 0)");
  await expect(dialog).toHaveCSS("border-radius", "0px");

  await page.emulateMedia({ colorScheme: "dark" });
  await expect(card).toHaveCSS("background-color", "rgb(50, 40, 20)");
});

test("Ctrl-K finds videos and pages", async ({ signedIn: page, site }) => {
  const [, id] = await seed(site, "Alps", "Zürich walk");
  await open(page, site.url);
  await page.keyboard.press("ControlOrMeta+k");
  await page.keyboard.type("zur");
  await expect(page.getByRole("option", { selected: true })).toHaveText("Zürich walk");
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(`${site.url}/v/${id}`);

  await page.getByLabel("Title").waitFor();
  await page.keyboard.press("ControlOrMeta+k");
  await page.keyboard.type("tra");
  await page.keyboard.press("Enter");
  await expect(page.getByText("The trash is empty")).toBeVisible();
});

test("a card's menu renames, shares, downloads and trashes, and the layout is remembered", async ({
  signedIn: page,
  site,
}) => {
  await site.upload("raw.mp4", await readFile(fixture("h264.mp4")));
  await open(page, site.url);
  const menu = page.getByRole("button", { name: /^Actions for/ });
  async function choose(name) {
    await menu.click();
    await page.getByRole("menuitem", { name }).click();
  }
  await choose("Rename");
  await page.getByLabel("Title").fill("Final cut");
  await page.keyboard.press("Enter");
  await expect(cards(page)).toContainText("Final cut");
  await expect(menu).toBeFocused();

  await choose("Share");
  await page.getByRole("button", { name: "Create link" }).click();
  await expect(page.getByLabel("Link", { exact: true })).toHaveValue(/\/s\//);
  await page.getByRole("button", { name: "Close", exact: true }).click();
  const [download] = await Promise.all([page.waitForEvent("download"), choose("Download")]);
  expect(download.suggestedFilename()).toBe("raw.mp4");

  await page.getByRole("button", { name: "Layout" }).click();
  await page.getByRole("menuitemradio", { name: "List" }).click();
  await expect(cards(page)).toContainText(/Length 0:06Size [\d.]+ kB.*Uploaded \w+ \d/);
  expect(await (await page.request.get(site.url)).text()).toContain("Filmed");
  await choose("Move to the trash");
  await expect(cards(page)).toHaveCount(0);
  expect(await site.list("view=trash")).toMatchObject([{ title: "Final cut" }]);
});

test("the arrows move among the cards, and select with Shift and Space", async ({ signedIn: page, site }) => {
  await seed(site, ..."abcdefgh");
  await open(page, site.url);
  await cards(page).first().focus();
  async function press(...keys) {
    for (const key of keys) await page.keyboard.press(key);
    return selected(page);
  }
  expect(await press("ArrowRight", "Space")).toBe("b");
  expect(await press("Shift+ArrowDown")).toBe("bcdef");
  expect(await press("Shift+ArrowLeft")).toBe("bcde");
  expect(await press("ArrowRight", "ArrowRight", "Space")).toBe("bcdeg");
  expect(await press("Escape")).toBe("");
});

test("a guest is remembered and told what has arrived, and the owner sees how many wait", async ({
  signedIn: page,
  site,
  stranger,
}) => {
  const { url } = await site.ask("POST", "/api/upload-links", { label: "Wedding" });
  await open(stranger, url);
  await stranger.getByLabel("Your name").fill("Mira");
  await open(stranger, url);
  await expect(stranger.getByLabel("Your name")).toHaveValue("Mira");
  await pick(stranger, [fixture("h264.mp4"), fixture("vp9.webm"), fixture("audio.m4a")]);
  const receipt = stranger.getByRole("main").getByRole("status");
  await expect(receipt).toContainText(/These 2 videos have arrived.*1 file has not/);
  await stranger.getByRole("button", { name: "Dismiss audio.m4a" }).click();
  await expect(receipt).toContainText("You can close this page");
  expect(await findViolations(stranger)).toEqual([]);

  await open(page, site.url);
  await page.getByRole("link", { name: "From guests: 2" }).click();
  await expect(cards(page)).toContainText(["from Mira", "from Mira"]);
  await page.getByRole("button", { name: "Actions for h264" }).click();
  await page.getByRole("menuitem", { name: "Approve" }).click();
  await expect(page.getByRole("link", { name: "From guests: 1" })).toBeVisible();
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true });

  test("a long press selects, a tap opens a card's menu, and the sheet leads to other pages", async ({
    signedIn: page,
    site,
  }) => {
    await seed(site, ..."ab");
    await open(page, site.url);
    const { x, y } = await cards(page).first().boundingBox();
    const device = await page.context().newCDPSession(page);
    await device.send("Input.dispatchTouchEvent", {
      type: "touchStart",
      touchPoints: [{ x: x + 80, y: y + 50 }],
    });
    await expect.poll(() => selected(page)).toBe("a");
    await device.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await cards(page).last().tap();
    await expect.poll(() => selected(page)).toBe("ab");

    await page.getByRole("button", { name: "Clear the selection" }).tap();
    await page.getByRole("button", { name: "Actions for a" }).tap();
    await page.getByRole("menuitem", { name: "Move to the trash" }).tap();
    await expect(cards(page)).toHaveCount(1);
    await page.getByRole("button", { name: "Menu" }).tap();
    await page.getByRole("link", { name: "Trash" }).tap();
    await expect(page.getByLabel("Select a", { exact: true })).toBeVisible();
    await expect(page.getByRole("dialog")).toHaveCount(0);

    const { errors, data } = await device.send("Page.getAppManifest");
    expect([errors, JSON.parse(data).display]).toEqual([[], "standalone"]);
    for (const { src } of JSON.parse(data).icons)
      expect((await fetch(site.url + src)).headers.get("content-type")).toBe("image/png");
  });

  test("the tray never covers the player, upright or sideways, even with its list shown @long", async ({
    owner: page,
    site,
    files,
  }) => {
    await pick(page, fixture("long.mp4"));
    await expectDone(page);
    gate(site.proxy, 0);
    await pick(
      page,
      await Promise.all([..."abc"].map(async (name) => (await files.video(`${name}.mp4`, 21 * MiB)).path)),
    );
    await cards(page).first().dispatchEvent("click");
    await expectPlaying(page);
    await page.getByRole("button", { name: "Show the list" }).tap();
    await page.getByRole("button", { name: "Pause a.mp4" }).waitFor();
    for (const size of [
      { width: 360, height: 480 },
      { width: 740, height: 360 },
    ]) {
      await page.setViewportSize(size);
      const [video, uploads] = [await page.locator("video").boundingBox(), await tray(page).boundingBox()];
      expect(uploads.y).toBeGreaterThanOrEqual(video.y + video.height);
    }
  });
});

test("a share link's page starts from one large button", async ({ site, stranger }) => {
  const id = await site.upload("clip.mp4", await readFile(fixture("h264.mp4")));
  await stranger.goto((await site.ask("POST", `/api/files/${id}/shares`, {})).url);
  await stranger.waitForFunction(() => customElements.get("media-controller"));
  await stranger.getByRole("button", { name: "Play the video" }).click();
  await expect
    .poll(() => stranger.locator("video").evaluate(({ currentTime }) => currentTime))
    .toBeGreaterThan(0);
  await expect(stranger.getByRole("button", { name: "Play the video" })).toBeHidden();
});
