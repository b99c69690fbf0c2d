import { readFile } from "node:fs/promises";
import { numbered, seedVideos } from "../testing/library/seed";
import { fixture } from "../testing/videos";
import { cards, expect, open, test } from "./fixtures";

const titles = (page) => cards(page).locator("p:first-of-type");

/** Stores videos, newest first, that need no previews. Gives their ids. */
const seed = (site, videos) =>
  seedVideos(
    site.store,
    videos.map((video) => ({ media: {}, ...video })),
  );
const named = (...titles) => titles.map((title) => ({ name: `${title}.mp4` }));

test("search, tag and sort live in the URL, and Back undoes them", async ({ signedIn: page, site }) => {
  await seed(site, [{ name: "Zugspitze.mp4", tags: ["snow"] }, ...named("Alps", "Zürich walk")]);
  await open(page, site.url);
  await page.getByRole("searchbox").pressSequentially("zu");
  await expect(titles(page)).toHaveText(["Zugspitze", "Zürich walk"]);
  await page.getByLabel("Tag", { exact: true }).selectOption("snow");
  await expect(titles(page)).toHaveText(["Zugspitze"]);
  await expect(page).toHaveURL(/\?q=zu&tag=snow$/);

  await page.reload();
  await page.locator("html[data-uploader=ready]").waitFor();
  await expect(titles(page)).toHaveText(["Zugspitze"]);
  await page.goBack();
  await expect(titles(page)).toHaveText(["Zugspitze", "Zürich walk"]);
  await page.getByRole("searchbox").fill("nothing like it");
  await page.getByRole("button", { name: "Show all videos" }).click();
  await expect(page.getByRole("searchbox")).toHaveValue("");
  await page.getByLabel("Sort").selectOption("title");
  await expect(titles(page)).toHaveText(["Alps", "Zugspitze", "Zürich walk"]);
});

test("the first page comes from the server, more load on scroll in a bounded page, and Back returns to the place", async ({
  signedIn: page,
  site,
}) => {
  const ids = await seed(site, numbered(260));
  const html = await (await page.request.get(site.url)).text();
  expect(new Set(html.match(/href="\/v\/\w+"/g)).size).toBe(60);

  await open(page, site.url);
  const last = page.locator(`a[href="/v/${ids.at(-1)}"]`);
  await expect(async () => {
    await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
    await expect(last).toBeInViewport({ timeout: 300 });
  }).toPass();
  expect(await cards(page).count()).toBeLessThan(200);

  await last.hover();
  const place = await page.evaluate(() => scrollY);
  await last.click();
  await expect(page).toHaveURL(/\/v\//);
  await page.goBack();
  await expect(last).toBeInViewport();
  expect(await page.evaluate(() => scrollY)).toBe(place);
});

test("title, description and tags are edited in place", async ({ signedIn: page, site }) => {
  await seed(site, named("raw"));
  await open(page, site.url);
  await cards(page).click();
  await page.getByLabel("Title").fill("<b>Final</b> cut");
  await page.getByLabel("Description").fill("Two\nlines");
  await page.getByLabel("Add a tag").fill("work, 2026");
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Remove the tag 2026" }).click();
  await expect
    .poll(site.list)
    .toMatchObject([{ title: "<b>Final</b> cut", description: "Two\nlines", tags: ["work"] }]);
  await page.goBack();
  await expect(titles(page)).toHaveText(["<b>Final</b> cut"]);
});

test("many videos are selected, tagged, trashed, brought back and deleted for ever", async ({
  signedIn: page,
  site,
}) => {
  await seed(site, named("a", "b", "c", "d"));
  await open(page, site.url);
  await page.getByLabel("Select a", { exact: true }).check();
  await cards(page)
    .nth(2)
    .click({ modifiers: ["Shift"] });
  await expect(page.getByText("3 selected")).toBeVisible();
  await page.getByRole("button", { name: "Tag", exact: true }).click();
  await page.getByLabel("Add a tag").fill("keep");
  await page.keyboard.press("Enter");
  await expect
    .poll(async () => (await site.list("tag=keep")).map(({ title }) => title))
    .toEqual(["a", "b", "c"]);
  await page.getByRole("button", { name: "Close", exact: true }).click();

  await page.getByRole("button", { name: "Delete" }).click();
  await expect(titles(page)).toHaveText(["d"]);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(titles(page)).toHaveText(["a", "b", "c", "d"]);

  await page.getByLabel("Select b").press("Space");
  await page.keyboard.press("ControlOrMeta+a");
  await page.getByRole("button", { name: "Delete" }).click();
  await expect(cards(page)).toHaveCount(0);
  await page.getByRole("link", { name: "Trash" }).click();
  await page.getByLabel("Select d").check();
  await page.getByRole("button", { name: "Restore" }).click();
  await expect(page.getByLabel("Select d")).toBeHidden();
  await page.getByRole("button", { name: "Select all" }).click();
  await page.getByRole("button", { name: "Delete for ever" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Delete for ever" }).click();
  await expect(page.getByText("The trash is empty")).toBeVisible();

  expect((await site.list()).map(({ title }) => title)).toEqual(["d"]);
  const { Contents } = await site.store.s3.listObjectsV2({ Bucket: site.store.bucket });
  expect(Contents.filter(({ Key }) => Key.includes("original"))).toHaveLength(1);
});

test("an empty gallery offers the bucket's own videos, gives them posters, and never deletes them", async ({
  signedIn: page,
  site,
}) => {
  const object = { Bucket: site.store.bucket, Key: "1712345678901-clip.MP4" };
  await site.store.s3.putObject({ ...object, Body: await readFile(fixture("h264.mp4")) });
  await open(page, site.url);
  await expect(page.getByText("This bucket already holds 1 video")).toBeVisible();
  await page.getByRole("button", { name: "Add them to the gallery" }).click();
  await expect(titles(page)).toHaveText(["clip"]);
  await expect(cards(page)).toContainText("0:06");
  await expect
    .poll(() =>
      cards(page)
        .locator("img")
        .evaluate((image) => image.naturalWidth),
    )
    .toBe(320);

  await cards(page).click();
  await page.getByRole("button", { name: "Delete" }).click();
  await expect(page).toHaveURL(`${site.url}/`);
  await page.getByRole("link", { name: "Trash" }).click();
  await page.getByLabel("Select clip").check();
  await page.getByRole("button", { name: "Delete for ever" }).click();
  await expect(page.getByRole("dialog")).toContainText("only be dropped from the gallery");
  await page.getByRole("dialog").getByRole("button", { name: "Delete for ever" }).click();
  await expect(page.getByText("The trash is empty")).toBeVisible();
  expect((await site.store.s3.headObject(object)).ContentLength).toBeGreaterThan(0);
});
