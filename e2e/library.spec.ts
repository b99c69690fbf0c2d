import { readFile } from "node:fs/promises";
import { idAt, layout, numbered, putObject, seedVideos } from "../testing/library/seed";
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

test("the first page comes from the server, more load on scroll in a bounded page, and Back returns to the place @long", async ({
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

test("a tag added elsewhere stays, a tag needs no Enter, and capitals make no twin @long", async ({
  signedIn: page,
  site,
}) => {
  const [id] = await seed(site, [{ name: "a.mp4", tags: ["Beach", "old", "OLD"] }]);
  const field = page.getByLabel("Add a tag");
  const expectTags = (...tags) => expect.poll(async () => (await site.list())[0].tags).toEqual(tags);
  await open(page, `${site.url}/v/${id}`);
  await site.ask("POST", "/api/bulk", { action: "tag", ids: [id], tags: ["elsewhere"] });
  await field.fill("too");
  await field.press("Enter");
  await expect.poll(site.list).toMatchObject([{ tags: expect.arrayContaining(["elsewhere", "too"]) }]);
  await page.getByRole("button", { name: "Remove the tag old" }).click();
  await expectTags("Beach", "elsewhere", "too");
  await field.fill("beach, blur, BLUR");
  await field.blur();
  await expectTags("Beach", "elsewhere", "too", "blur");
  await expect(page.locator("a[href^='/?tag=']")).toHaveText(["Beach", "elsewhere", "too", "blur"]);

  await field.fill("unload");
  await open(page, site.url);
  await expectTags("Beach", "elsewhere", "too", "blur", "unload");
  await cards(page).click();
  await field.fill("back");
  await page.goBack();
  await expectTags("Beach", "elsewhere", "too", "blur", "unload", "back");
  await page.getByLabel("Select a", { exact: true }).check();
  await page.getByRole("button", { name: "Tag", exact: true }).click();
  await field.fill("dialog");
  await page.keyboard.press("Escape");
  await expectTags("Beach", "elsewhere", "too", "blur", "unload", "back", "dialog");
});

test("a tag that is refused stays in its field, and a title is saved when the page is left", async ({
  signedIn: page,
  site,
}) => {
  const [id] = await seed(site, [{ tags: numbered(50).map(({ name }) => name) }]);
  await open(page, `${site.url}/v/${id}`);
  await page.getByLabel("Add a tag").fill("one more");
  await page.keyboard.press("Enter");
  await expect(page.getByText(/50 tags at most/)).toBeVisible();
  await expect(page.getByLabel("Add a tag")).toHaveValue("one more");
  await page.getByLabel("Title").fill("Typed last");
  await page.reload();
  await expect.poll(site.list).toMatchObject([{ title: "Typed last" }]);
});

test("Hebrew and Arabic run right to left, and a long text loses its end, not its start", async ({
  signedIn: page,
  site,
}) => {
  const [title, description, tag, guest] = [
    "יום בים עם כל המשפחה! ".repeat(4).trim(),
    "يوم جميل!",
    "חוף!",
    "אורחת מהצפון ".repeat(5).trim(),
  ];
  await seed(site, [
    { name: "סרט 1.mp4", title, description, tags: [tag], guest: { holder: "guest", name: guest } },
  ]);
  const expectRightToLeft = async (...texts) => {
    for (const text of texts) await expect(text).toHaveCSS("direction", "rtl");
  };
  const shown = (text) => page.getByText(text, { exact: true });
  await open(page, `${site.url}/?tag=${tag}&q=יום`);
  await expectRightToLeft(shown(title), shown(guest), page.getByRole("searchbox"));
  await expectRightToLeft(page.getByRole("status").getByText(tag, { exact: true }));
  for (const text of [title, guest]) await expect(shown(text)).toHaveCSS("text-overflow", "ellipsis");
  await cards(page).click();
  await expectRightToLeft(page.getByLabel("Title"), page.getByLabel("Description"));
  await expectRightToLeft(shown(tag), shown(guest), shown("סרט 1.mp4"));
  await page.goto((await site.ask("POST", `/api/files/${(await site.list())[0].id}/shares`, {})).url);
  await expectRightToLeft(page.getByRole("heading", { name: title }), shown(description));
});

test("the grid stays where it is let go, and a reload keeps the place @long", async ({
  signedIn: page,
  site,
}) => {
  const ids = await seed(site, numbered(430));
  const card = (index) => page.locator(`a[href="/v/${ids[index]}"]`);
  const pagesAsked = () => site.front.requests.filter(({ url }) => url.includes("cursor=")).length;
  const place = () =>
    page.evaluate(async () => {
      for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
      return scrollY;
    });
  await open(page, site.url);
  let letGoAt;
  for (let loaded = 60; loaded <= 300; loaded += 60) {
    // A slow store: the next page comes only once the scrolling has stopped.
    let answer;
    const until = new Promise((resolve) => (answer = resolve));
    site.front.inject(({ url }) => (url.includes("cursor=") ? { type: "hold", until } : undefined));
    await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
    await expect.poll(pagesAsked).toBe(loaded / 60);
    letGoAt = await place();
    answer();
    await expect(card(loaded)).toBeAttached();
    expect(await place()).toBe(letGoAt);
  }
  expect(pagesAsked()).toBe(5);

  await page.reload();
  await expect(card(299)).toBeInViewport();
  await expect(card(300)).toBeAttached();
  expect(await place()).toBe(letGoAt);
  expect(pagesAsked()).toBe(10);

  await card(299).click();
  await page.getByLabel("Title").waitFor();
  await page.reload();
  await page.locator("html[data-uploader=ready]").waitFor();
  await page.goBack();
  await expect(card(299)).toBeInViewport();

  await page.getByLabel("Sort").selectOption("oldest");
  await expect(card(429)).toBeInViewport();
});

test("Select all takes every result, loaded or not @long", async ({ signedIn: page, site }) => {
  await seed(site, [...numbered(250), ...named("other")]);
  const count = async (query) => (await site.ask("GET", `/api/files?${query}`)).total;
  await open(page, `${site.url}/?q=clip`);
  await page.getByLabel("Select clip 0", { exact: true }).check();
  await page.getByRole("button", { name: "Select all" }).click();
  await expect(page.getByText("250 selected")).toBeVisible();
  await page.getByLabel("Select clip 1", { exact: true }).uncheck();
  await page.getByRole("button", { name: "Tag", exact: true }).click();
  await page.getByLabel("Add a tag").fill("many");
  await page.keyboard.press("Enter");
  await expect(page.getByText("249 videos tagged")).toBeVisible();
  expect(await count("tag=many")).toBe(249);

  await open(page, site.url);
  await page.getByLabel("Select clip 0", { exact: true }).check();
  // Ctrl-A on a Russian layout.
  await page.locator("body").dispatchEvent("keydown", { key: "ф", code: "KeyA", ctrlKey: true });
  await expect(page.getByText("251 selected")).toBeVisible();
  await page.getByRole("button", { name: "Delete" }).click();
  await expect(page.getByText("251 videos moved to the trash")).toBeVisible();

  await page.getByRole("link", { name: "Trash" }).click();
  await page.getByRole("button", { name: "Select all" }).click();
  await page.getByRole("button", { name: "Restore" }).click();
  await expect(page.getByText("The trash is empty")).toBeVisible();
  expect(await count("sort=title")).toBe(251);
});

test("a browser whose date is days ahead still hears from the transcoder @long", async ({
  signedIn: page,
  site,
}) => {
  await page.clock.setSystemTime(Date.now() + 5 * 24 * 3600 * 1000);
  await putObject(site.store, `${layout.cache}transcoder`, new Date().toISOString());
  const [id] = await seed(site, [{ id: idAt(0, 0, Date.now()) }]);
  await open(page, site.url);
  // The list is asked for again and again while a new video has no poster. Any change shows that.
  for (const title of ["once", "twice"]) {
    await site.ask("PATCH", `/api/files/${id}`, { title });
    await expect(titles(page)).toHaveText([title]);
  }
  await page.getByRole("link", { name: "Settings" }).click();
  await expect(page.getByText("The transcoder has run in the last day")).toBeVisible();
});
