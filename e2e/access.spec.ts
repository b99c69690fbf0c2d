import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname } from "node:path";
import { MiB } from "../src/api/limits";
import { PASSWORD } from "../testing/api-client";
import { startApp } from "../testing/app-process";
import { fixture } from "../testing/videos";
import { cards, expect, expectDone, expectPlaying, open, pick, test, tray } from "./fixtures";
import { gate } from "./steps";

const addVideo = async (site, name = "Private party.mp4") =>
  site.upload(name, await readFile(fixture("h264.mp4")));

/** The path of every page file, so that a new page is tested without being named here. */
const pagePaths = (id) =>
  readdirSync("src/app", { recursive: true })
    .filter((file) => file.endsWith("page.tsx"))
    .map(
      (file) =>
        `/${dirname(file).replaceAll("\\", "/")}`.replace(/\/\(\w+\)/, "").replace(/\[\w+\]/, id) || "/",
    );

test("no page gives a stranger anything of a private gallery, and only the embedded player may be framed", async ({
  site,
  request,
}) => {
  const id = await addVideo(site);
  expect(pagePaths(id)).toContain(`/v/${id}`);
  for (const path of pagePaths(id)) {
    for (const headers of [{}, { rsc: "1" }]) {
      const response = await request.get(site.url + path, { headers });
      expect(await response.text(), path).not.toMatch(/Private party|X-Amz-Signature/);
    }
    const headers = (await request.get(site.url + path)).headers();
    const framable = path.startsWith("/embed/");
    expect(headers["content-security-policy"], path).toMatch(/script-src 'self' 'nonce-/);
    expect(headers["content-security-policy"], path).toContain(
      `frame-ancestors ${framable ? "*" : "'none'"}`,
    );
    expect(headers["x-frame-options"], path).toBe(framable ? undefined : "DENY");
    expect(headers["x-content-type-options"]).toBe("nosniff");
  }
});

test("with settings missing, every page says what to set and the API serves nothing", async ({
  site,
  page,
}) => {
  const id = await addVideo(site);
  const app = await startApp({ ...site.env, GALLERY_PASSWORD: "", AWS_REGION: "" });
  try {
    for (const path of pagePaths(id)) {
      await page.goto(app.url + path);
      await expect(page.getByRole("listitem"), path).toHaveText([
        /AWS_REGION is not set/,
        /GALLERY_PASSWORD is not set/,
      ]);
      expect(await page.content()).not.toContain("Private party");
    }
    expect((await fetch(`${app.url}/api/files`)).status).toBe(503);
  } finally {
    await app.kill();
  }
});

test("signing in leads back to the page that was asked for, and signing out ends it", async ({
  site,
  page,
}) => {
  for (const path of ["/?q=caf%C3%A9&tag=a%26b", "/trash?q=x"]) {
    const { url } = await fetch(site.url + path);
    expect(new URL(url).searchParams.get("next")).toBe(path);
  }
  const url = `${site.url}/v/${await addVideo(site)}?t=1`;
  await page.goto(url);
  await page.getByLabel("Password").fill("wrong");
  await page.keyboard.press("Enter");
  await expect(page.getByText("That password is wrong.")).toBeVisible();
  await page.getByLabel("Password").fill(PASSWORD);
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(url);
  await page.locator("html[data-uploader=ready]").waitFor();
  expect(await page.evaluate(() => document.cookie)).toBe("");
  await page.getByRole("button", { name: "Sign out" }).click();
  await expect(page).toHaveURL(/sign-in/);
});

test("a share link plays, unfurls and embeds for a stranger until it is revoked", async ({
  owner: page,
  site,
  stranger,
}) => {
  await pick(page, fixture("h264.mp4"));
  await expect.poll(async () => (await site.list())[0]?.posterUrl).toBeTruthy();
  await cards(page).click();
  await page.getByRole("button", { name: "Share" }).click();
  await page.getByRole("button", { name: "Create link" }).click();
  const url = await page.getByLabel("Link", { exact: true }).inputValue();
  await expect(page.getByRole("dialog")).toContainText("up to 60 minutes");

  await stranger.goto(url);
  await expectPlaying(stranger);
  await expect(stranger.getByRole("link", { name: "Download" })).toBeVisible();
  const html = await (await fetch(url, { headers: { "user-agent": "Slackbot-LinkExpanding 1.0" } })).text();
  expect(html).toContain('<meta property="og:title" content="h264"');
  const poster = await fetch(/property="og:image" content="([^"]+)"/.exec(html)[1]);
  expect([poster.status, poster.headers.get("content-type")]).toEqual([200, "image/jpeg"]);

  const body = `<iframe src="${url.replace("/s/", "/embed/")}"></iframe>`;
  site.proxy.inject((request) =>
    request.url === "/blog"
      ? { type: "answer", status: 200, body, headers: { "content-type": "text/html" } }
      : undefined,
  );
  await stranger.goto(`${site.proxy.url}/blog`);
  await expectPlaying(stranger.frameLocator("iframe"));

  await page.getByRole("button", { name: "Revoke" }).click();
  await expect(page.getByLabel("Link", { exact: true })).toBeHidden();
  expect((await stranger.goto(url)).status()).toBe(404);
  await expect(stranger.getByText("This link no longer works")).toBeVisible();
});

test("a share link with a password shows nothing until it is given", async ({ site, stranger }) => {
  const id = await addVideo(site);
  await site.ask("POST", `/api/files/${id}/captions`, {
    label: "English",
    cues: [{ start: 0, end: 1, text: "Hello" }],
  });
  const { url } = await site.ask("POST", `/api/files/${id}/shares`, { password: "open sesame" });
  await stranger.goto(url);
  expect(await stranger.content()).not.toMatch(/Private party|X-Amz-Signature/);
  await stranger.getByLabel("Password").fill("open sesame");
  await stranger.keyboard.press("Enter");
  await expectPlaying(stranger);
  const firstCue = () =>
    stranger
      .locator("video")
      .evaluate(({ textTracks: [track] }) => Object.assign(track, { mode: "hidden" }).cues?.[0]?.text);
  await expect.poll(firstCue).toBe("Hello");
});

async function enterPassword(scope, password) {
  await scope.getByLabel("Password").fill(password);
  await scope.getByRole("button", { name: "Watch" }).click();
  await expect(scope.locator("video")).toBeVisible();
}

async function copyMoment(page) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await expectPlaying(page);
  // The button is drawn before it works.
  await expect(async () => {
    await page.getByRole("button", { name: /link to this moment/i }).click();
    await expect(page.getByText("Copied").first()).toBeVisible({ timeout: 2000 });
  }).toPass();
  return page.evaluate(() => navigator.clipboard.readText());
}

test("a link's password is remembered for that link alone, embedded too, until it is revoked", async ({
  site,
  stranger,
}) => {
  const path = `/api/files/${await addVideo(site)}/shares`;
  const [first, second] = [
    await site.ask("POST", path, { password: "one" }),
    await site.ask("POST", path, { password: "two" }),
  ];
  await stranger.goto(first.url);
  await enterPassword(stranger, "one");
  await stranger.goto(second.url);
  await enterPassword(stranger, "two");
  await stranger.goto(first.url);
  expect(await copyMoment(stranger)).toMatch(new RegExp(`^${first.url}\\?t=\\d+$`));
  await expect(stranger.getByText("Only this computer can open this link")).toBeVisible();
  await expect(stranger.locator("meta[property^='og:']")).toHaveCount(0);

  const body = `<iframe width="640" height="480" src="${second.url.replace("/s/", "/embed/")}"></iframe>`;
  site.proxy.inject(({ url }) =>
    url === "/blog"
      ? { type: "answer", status: 200, body, headers: { "content-type": "text/html" } }
      : undefined,
  );
  const frame = stranger.frameLocator("iframe");
  await stranger.goto(`http://localhost:${site.proxy.port}/blog`);
  await enterPassword(frame, "two");
  await stranger.reload();
  await expectPlaying(frame);

  await site.ask("DELETE", `${path}/${second.id}`);
  await stranger.reload();
  await expect(frame.getByText("This link no longer works")).toBeVisible();
  expect((await stranger.goto(second.url)).status()).toBe(404);
});

test("links get the right expiry in a browser whose clock is days off, and say who can open them", async ({
  signedIn: page,
  site,
}) => {
  const DAY = 24 * 3600 * 1000;
  const id = await addVideo(site);
  await page.clock.setSystemTime(Date.now() + 10 * DAY);
  async function makeLink(listing) {
    await page.getByLabel("Expires").selectOption("In a day");
    await page.getByRole("button", { name: "Create link" }).click();
    const row = page.getByRole("list", { name: "Links" });
    await expect(row).toContainText(/Expires \w+ \d/);
    const { shares, links } = await site.ask("GET", listing);
    const [{ createdAt, expiresAt, url }] = shares ?? links;
    expect((Date.parse(expiresAt) - Date.parse(createdAt)) / DAY).toBeCloseTo(1);
    await expect(row).toContainText("Only this computer can open this link");
    return url;
  }
  await open(page, `${site.url}/v/${id}`);
  await page.getByRole("button", { name: "Share" }).click();
  await makeLink(`/api/files/${id}/shares`);
  await open(page, `${site.url}/links`);
  await page.getByLabel(/^Label/).fill("Wedding");
  await open(page, await makeLink("/api/upload-links"));
  await expect(page.getByText(/Expires \w+ \d/)).toBeVisible();
});

test("a Hebrew label and an Arabic name run right to left", async ({ signedIn: page, site }) => {
  const label = "חתונה 2030!";
  const { url } = await site.ask("POST", "/api/upload-links", { label });
  await open(page, `${site.url}/links`);
  await page.getByLabel(/^Label/).fill(label);
  for (const text of [page.getByLabel(/^Label/), page.getByRole("link", { name: label })])
    await expect(text).toHaveCSS("direction", "rtl");
  await open(page, url);
  await page.getByLabel(/Your name/).fill("ضيف");
  for (const text of [page.getByLabel(/Your name/), page.getByRole("heading", { name: label })])
    await expect(text).toHaveCSS("direction", "rtl");
});

test.describe("with PUBLIC_URL", () => {
  const PUBLIC_URL = "https://videos.test";
  test.use({ settings: { PUBLIC_URL } });

  test("moments, embeds and previews have that address", async ({ owner: page, site }) => {
    await pick(page, fixture("h264.mp4"));
    await expect.poll(async () => (await site.list())[0]?.posterUrl).toBeTruthy();
    await cards(page).click();
    expect(await copyMoment(page)).toMatch(/^https:\/\/videos\.test\/v\/\w+\?t=\d+$/);
    await page.getByRole("button", { name: "Share" }).click();
    await page.getByRole("button", { name: "Create link" }).click();
    await page.getByRole("button", { name: "Embed" }).click();
    await expect
      .poll(() => page.evaluate(() => navigator.clipboard.readText()))
      .toContain(`src="${PUBLIC_URL}/embed/`);
    await expect(page.getByText("Only this computer")).toHaveCount(0);

    const url = await page.getByLabel("Link", { exact: true }).inputValue();
    const html = await (await fetch(url.replace(PUBLIC_URL, site.url))).text();
    expect(html).toContain(`property="og:url" content="${url}"`);
    expect(html).toContain(`property="og:image" content="${PUBLIC_URL}/api/files/`);
  });
});

test.describe("a public gallery", () => {
  test.use({ settings: { GALLERY_PUBLIC: "true", S3_PART_SIZE: String(5 * MiB) } });

  test("lets a guest send videos by link, and shows them to visitors once the owner approves", async ({
    owner: page,
    site,
    stranger: guest,
    files,
  }) => {
    await page.getByRole("link", { name: "Upload links" }).click();
    await page.getByLabel(/^Label/).fill("Wedding");
    await page.getByLabel("Most videos").fill("1");
    await page.getByRole("button", { name: "Create link" }).click();
    const url = await page.getByLabel("Link", { exact: true }).inputValue();

    const video = await files.video("dance.mp4", 25 * MiB);
    guest.on("dialog", (dialog) => dialog.accept());
    await open(guest, url);
    await guest.getByLabel(/Your name/).fill("A guest");
    const held = gate(site.proxy, 2);
    await pick(guest, video.path);
    await held.reached();
    await open(guest, url);
    const sentSince = held.open();
    await pick(guest, video.path);
    await expectDone(guest);
    expect(sentSince()).toEqual([3, 4, 5]);
    await pick(guest, fixture("vp9.webm"));
    await expect(tray(guest)).toContainText("as many videos as it allows");
    await expect
      .poll(site.list)
      .toMatchObject([
        { tags: ["Wedding"], uploadedBy: "A guest", held: true, posterUrl: expect.any(String) },
      ]);

    await guest.goto(site.url);
    await expect(guest.getByText("No videos yet")).toBeVisible();
    await expect(guest.locator("input[type=file]")).toHaveCount(0);
    await open(page, `${site.url}/links`);
    await page.getByRole("link", { name: "From guests: 1" }).click();
    await page.getByLabel("Select dance").check();
    await page.getByRole("button", { name: "Approve" }).click();
    await expect(page.getByText("1 video approved")).toBeVisible();
    await guest.reload();
    await cards(guest).click();
    await expectPlaying(guest);
    await expect(guest.getByRole("button", { name: "Delete" })).toHaveCount(0);
  });
});
