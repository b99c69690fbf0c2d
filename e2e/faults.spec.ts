import { appendFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { MiB } from "../src/api/limits";
import { PASSWORD } from "../testing/api-client";
import { startApp } from "../testing/app-process";
import { s3Error, startProxy } from "../testing/proxy/proxy";
import { isPartPut, isSimplePut, partNumberOf } from "../testing/proxy/requests";
import { spawnStore } from "../testing/store";
import { expect, expectDone, open, openSite, pick, test, tray } from "./fixtures";
import { gate, once } from "./steps";

test.use({ settings: { S3_PART_SIZE: String(5 * MiB) } });
const SIZE = 40 * MiB;
const isPart = (number) => (request) => isPartPut(request) && partNumberOf(request) === number;
const timesSent = (site, test) => site.proxy.requests.filter(test).length;

async function expectWhole(page, site, ...videos) {
  await expectDone(page, videos.length);
  expect((await site.digests()).sort()).toEqual(videos.map((video) => video.sha256).sort());
}

test("a part that is cut, stalled or never answered is sent again, and progress never goes back @storage @long", async ({
  owner: page,
  site,
  files,
}) => {
  const rules = [
    once(isPart(2), { type: "cut", at: 0.9 }),
    once(isPart(3), { type: "stall", at: 0.1 }),
    once(isPart(8), { type: "swallow" }),
  ];
  site.proxy.inject((request) => rules.map((rule) => rule(request)).find(Boolean));
  await tray(page).evaluate((element) => {
    window.percents = [];
    const note = () =>
      element
        .querySelectorAll("[role=progressbar]")
        .forEach((bar) => window.percents.push(Number(bar.ariaValueNow)));
    new MutationObserver(note).observe(element, { subtree: true, attributeFilter: ["aria-valuenow"] });
  });
  const video = await files.video("film.mp4", SIZE);
  await pick(page, video.path);
  await expectWhole(page, site, video);

  expect([1, 2, 3, 4, 8].map((number) => timesSent(site, isPart(number)))).toEqual([1, 2, 2, 1, 2]);
  const percents = await page.evaluate(() => window.percents);
  expect(percents.length).toBeGreaterThan(0);
  expect(percents).toEqual(percents.toSorted((a, b) => a - b));
});

test("a byte flipped in a part, and in a simple upload, is refused and sent again @storage @flip", async ({
  owner: page,
  site,
  files,
}) => {
  const rules = [once(isPart(2), { type: "flip", at: 0.5 }), once(isSimplePut, { type: "flip", at: 0.5 })];
  site.proxy.inject((request) => rules.map((rule) => rule(request)).find(Boolean));
  const videos = [await files.video("film.mp4", SIZE), await files.video("clip.mp4", MiB)];
  await pick(
    page,
    videos.map(({ path }) => path),
  );
  await expectWhole(page, site, ...videos);
  expect(site.proxy.requests.filter(({ fault }) => fault).map(({ status }) => status)).toEqual([400, 400]);
});

test("an upload finishes although the bucket's CORS hides ETag @storage", async ({
  owner: page,
  site,
  files,
}) => {
  const hide = (answer) => ({
    ...answer,
    headers: { ...answer.headers, "access-control-expose-headers": undefined },
  });
  site.proxy.inject(({ method }) => (method === "PUT" ? { type: "rewrite", response: hide } : undefined));
  const video = await files.video("film.mp4", SIZE);
  await pick(page, video.path);
  await expectWhole(page, site, video);
});

test("CORS that allows only GET stops the upload with the fix, and Retry goes on once it is mended @long", async ({
  owner: page,
  site,
  files,
}) => {
  site.proxy.inject(({ method }) =>
    method === "OPTIONS" ? { ...s3Error(403, "AccessForbidden"), cors: false } : undefined,
  );
  const video = await files.video("film.mp4", SIZE);
  await pick(page, video.path);
  await expect(tray(page)).toHaveAttribute("data-failed", "1");
  await expect(tray(page)).toContainText(/CORS.*Allow PUT/);
  site.proxy.inject(undefined);
  await page.getByRole("button", { name: "Retry film.mp4" }).click();
  await expectWhole(page, site, video);
});

test("a proxy's own 413 is met with smaller parts, and its 403 stops the upload with the likely cause @long", async ({
  owner: page,
  site,
  files,
}) => {
  const refusal = (status) => ({ type: "answer", status, body: "<h1>No</h1>", cors: false });
  site.proxy.inject(({ headers }) => (headers["content-length"] > 6 * MiB ? refusal(413) : undefined));
  const video = await files.video("clip.mp4", 12 * MiB);
  await pick(page, video.path);
  await expectWhole(page, site, video);

  site.proxy.inject(({ method }) => (method === "PUT" ? refusal(403) : undefined));
  await pick(page, (await files.video("refused.mp4", MiB)).path);
  await expect(tray(page)).toHaveAttribute("data-failed", "1");
  await expect(tray(page)).toContainText("a proxy or a firewall");
});

test("an HTTPS page with an HTTP store gets a message that names the mix", async ({
  browser,
  store,
  files,
}) => {
  const site = await openSite(store, {
    S3_PUBLIC_ENDPOINT: store.endpoint.replace("127.0.0.1", "store.test"),
  });
  const secure = await startProxy({ target: site.app.url, tls: true });
  const context = await browser.newContext({ ignoreHTTPSErrors: true });
  try {
    const page = await context.newPage();
    await site.signIn(context);
    await open(page, secure.url);
    await pick(page, (await files.video("clip.mp4", MiB)).path);
    await expect(tray(page)).toHaveAttribute("data-failed", "1");
    await expect(tray(page)).toContainText(/HTTPS.*store\.test.*HTTP/);
  } finally {
    await Promise.all([context.close(), secure.close(), site.close()]);
  }
});

test.describe("with short-lived URLs", () => {
  test.use({ settings: { S3_PART_SIZE: String(5 * MiB), S3_URL_TTL: "5" } });

  test("an upload says that it waits while the store is away, signs again and goes on @storage @long", async ({
    owner: page,
    site,
    files,
  }) => {
    const video = await files.video("film.mp4", SIZE);
    const held = gate(site.proxy, 2);
    await pick(page, video.path);
    await held.reached();
    await expect.poll(() => timesSent(site, isPart(3))).toBeGreaterThan(0);
    const { url } = site.proxy.requests.findLast(isPart(3));
    await site.proxy.refuse(true);
    await expect(tray(page)).toContainText("No connection");
    await page.waitForTimeout(5500);
    held.open();
    await site.proxy.refuse(false);
    await expectWhole(page, site, video);
    expect(site.proxy.requests.findLast(isPart(3)).url).not.toBe(url);
  });
});

for (const [what, spoil] of Object.entries({ changed: (path) => appendFile(path, "more"), deleted: rm })) {
  test(`a file that is ${what} midway stops with the cause, and nothing is listed`, async ({
    owner: page,
    site,
    files,
  }) => {
    const { path } = await files.video("film.mp4", SIZE);
    const held = gate(site.proxy, 2);
    await pick(page, path);
    await held.reached();
    await spoil(path);
    await expect(tray(page)).toHaveAttribute("data-failed", "1");
    await expect(tray(page)).toContainText("changed, moved or deleted");
    expect(await site.list()).toEqual([]);
  });
}

test("a Complete whose answer is lost gives one video @storage", async ({ owner: page, site, files }) => {
  const video = await files.video("film.mp4", SIZE);
  const allStored = () =>
    site.proxy.requests.filter((each) => isPartPut(each) && each.status === 200).length === 8;
  site.front.inject(
    once(({ url }) => url === "/api/multipart-upload" && allStored(), { type: "drop-answer" }),
  );
  await pick(page, video.path);
  await expectWhole(page, site, video);
  expect(site.front.requests.filter(({ fault }) => fault)).toHaveLength(1);
});

test("a file whose Complete went unheard, and whose video was then trashed, is sent again", async ({
  owner: page,
  site,
  files,
}) => {
  const video = await files.video("film.mp4", 21 * MiB);
  const allStored = () => timesSent(site, (each) => isPartPut(each) && each.status === 200) === 5;
  site.front.inject(({ url }) =>
    url === "/api/multipart-upload" && allStored() ? { type: "drop-answer" } : undefined,
  );
  await pick(page, video.path);
  await expect.poll(site.list).toHaveLength(1);
  await open(page, site.url);
  site.front.inject(undefined);
  await site.ask("DELETE", `/api/files/${(await site.list())[0].id}`);
  await pick(page, video.path);
  await expectWhole(page, site, video);
});

test("when the session expires, the tray asks for the password and nothing is sent again @long", async ({
  owner: page,
  site,
  files,
}) => {
  const video = await files.video("film.mp4", SIZE);
  const held = gate(site.proxy, 2);
  await pick(page, video.path);
  await held.reached();
  await page.context().clearCookies();
  held.open();
  await tray(page).getByLabel("Password").fill(PASSWORD);
  await page.keyboard.press("Enter");
  await expectWhole(page, site, video);
  expect(timesSent(site, (each) => isPartPut(each) && each.status === 200)).toBe(8);
});

test("an upload goes on by itself after the app and the store are killed and started again @long", async ({
  page,
  files,
}) => {
  const dir = join(files.dir, "store");
  let store = await spawnStore({ dir });
  const site = await openSite(store, { S3_PART_SIZE: String(5 * MiB) });
  try {
    await site.signIn(page.context());
    await open(page, site.url);
    const video = await files.video("film.mp4", SIZE);
    const held = gate(site.proxy, 3);
    await pick(page, video.path);
    await held.reached();
    await Promise.all([site.app.kill(), store.kill()]);
    held.open();
    await expect(tray(page)).toContainText("No connection");

    store = await spawnStore({ dir, port: store.port });
    site.app = await startApp(site.env, { port: site.app.port });
    await expectWhole(page, site, video);
    expect(timesSent(site, isPart(1))).toBe(1);
  } finally {
    await Promise.all([site.close(), store.kill()]);
  }
});
