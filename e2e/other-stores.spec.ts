import { readFile } from "node:fs/promises";
import { MiB } from "../src/api/limits";
import { archives, full, ignoresMd5, refuse } from "../testing/stand-in/quirks";
import { openStandIn } from "../testing/stand-in/stand-in";
import { fixture } from "../testing/videos";
import { cards, expect, expectDone, pick, test as base, tray } from "./fixtures";

const test = base.extend({
  store: async ({}, use) => {
    const store = await openStandIn();
    await use(store);
    await store.close();
  },
});

test("a store that ignores checksums gets no claim, and a full one is quoted as text and can be emptied", async ({
  owner: page,
  site,
  store,
  files,
}) => {
  store.quirks.push(ignoresMd5);
  await pick(page, (await files.video("first.mp4", MiB)).path);
  await expectDone(page);
  await expect(tray(page)).toContainText("Uploaded · 1.0 MB");
  await expect.poll(async () => (await site.list())[0].posterUrl).toBeTruthy();

  store.quirks.push(full(refuse(403, "AccessDenied", "&lt;img src=x&gt; storage cap exceeded")));
  await pick(page, (await files.video("second.mp4", MiB)).path);
  await expect(tray(page)).toContainText(/storage is full.*“<img src=x> storage cap exceeded”/);

  await cards(page).click();
  await page.getByRole("button", { name: "Delete", exact: true }).click();
  await page.getByRole("button", { name: "Delete for ever" }).click();
  await expect(page.getByText("1 video deleted for ever")).toBeVisible();
  expect(await site.list()).toEqual([]);
});

test("an archived video says so in place of playing", async ({ signedIn: page, site, store }) => {
  const id = await site.upload("old.mp4", await readFile(fixture("h264.mp4")));
  store.quirks.push(archives(/original/));
  await page.goto(`${site.url}/v/${id}`);
  await expect(page.getByRole("main").getByRole("alert")).toContainText("This video is archived");
});
