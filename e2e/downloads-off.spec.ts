import { parseConfig } from "../src/server/settings/config";
import { createServices } from "../src/server/services";
import { createTranscoder } from "../src/transcoder/transcoder";
import { LATITUDE, makeLocatedVideo, ROUTE, storeAsCaptions } from "../testing/located";
import { expect, expectPlaying, open, test } from "./fixtures";

const servicesOf = (site) => createServices(parseConfig(site.env));
const transcode = (site) => createTranscoder(servicesOf(site), new AbortController().signal).pass();

/** Fetches these addresses with no cookie, as pages and as RSC payloads, and then all that the answers name. */
async function crawl(site, starts) {
  const found = new Map();
  const queue = new Set(starts.map((start) => new URL(start, site.url).href));
  for (const url of queue) {
    const isPage = /^\/(s|embed)\//.test(new URL(url).pathname);
    const answers = await Promise.all(
      (isPage ? [{}, { rsc: "1" }] : [{}]).map((headers) => fetch(url, { headers })),
    );
    const bodies = await Promise.all(answers.map(async (answer) => Buffer.from(await answer.arrayBuffer())));
    const text = Buffer.concat(bodies)
      .toString("latin1")
      .replace(/\\u0026|&amp;/g, "&");
    found.set(url, text);
    for (const [address] of text.matchAll(/(?:http:\/\/127\.0\.0\.1:\d+|\/api(?=\/files))\/[^\s"'<>\\]+/g)) {
      const next = new URL(address, site.url);
      if ([site.url, site.proxy.url].includes(next.origin)) queue.add(next.href);
    }
  }
  return found;
}

const leaksIn = (found) =>
  [...found].flatMap(([url, text]) => (text.includes(LATITUDE) || /\/original\.\w/.test(text) ? url : []));

test.describe("in a public gallery", () => {
  test.use({ settings: { GALLERY_PUBLIC: "true" } });

  test("nothing that a link with downloads off leads to has the location or the original's key @ffmpeg", async ({
    site,
    files,
  }) => {
    const id = await site.upload("located.mp4", await makeLocatedVideo(files.dir));
    await storeAsCaptions({ services: servicesOf(site) }, id, "Drone", ROUTE);
    await transcode(site);
    const { captions, stream } = await site.ask("GET", `/api/files/${id}`);
    expect(stream.status).toBe("unneeded");

    async function share(terms) {
      const link = (await site.ask("POST", `/api/files/${id}/shares`, terms)).url.split("/").at(-1);
      const { password } = terms;
      const token = password ? (await site.ask("POST", "/api/unlock", { link, password })).token : link;
      const routes = ["", "/poster", "/receiver-url", "/neighbours", `/captions/${captions[0].id}`];
      return [
        `/s/${token}`,
        `/embed/${token}`,
        `/api/files?link=${token}`,
        ...routes.map((route) => `/api/files/${id}${route}?link=${token}`),
      ];
    }
    const starts = [
      ...(await share({ allowDownload: false })),
      ...(await share({ allowDownload: false, password: "a" })),
    ];
    expect(leaksIn(await crawl(site, starts))).toEqual([]);
    await transcode(site);
    const found = await crawl(site, starts);
    expect(leaksIn(found)).toEqual([]);
    for (const part of ["/video0.mp4?", "/audio.mp4?", ".jpg?"])
      expect([...found.keys()].join()).toContain(part);

    // The same search does find them behind a link with downloads on.
    const leaks = leaksIn(await crawl(site, await share({}))).join();
    for (const part of ["/s/", "/embed/", "/original.mp4?", "/captions/"]) expect(leaks).toContain(part);
  });
});

test("owner and viewer are told that a link with downloads off awaits its copy, which then starts by itself @ffmpeg @long", async ({
  signedIn: owner,
  stranger,
  site,
  files,
}) => {
  const id = await site.upload("located.mp4", await makeLocatedVideo(files.dir));
  await open(owner, `${site.url}/v/${id}`);
  await owner.getByRole("button", { name: "Share" }).click();
  await owner.getByLabel("Allow downloads").uncheck();
  await owner.getByRole("button", { name: "Create link" }).click();
  const dialog = owner.getByRole("dialog");
  await expect(dialog).toContainText(/Nothing is at work to make it.*This link plays nothing until/);

  const asked = [];
  stranger.on("request", (request) => asked.push(request.url()));
  await stranger.goto(await owner.getByLabel("Link", { exact: true }).inputValue());
  // A browser plays sound unasked only on a page that has been touched.
  await stranger.getByText("This video is not ready yet").click();
  await transcode(site);
  await expect
    .poll(() => stranger.locator("video").evaluate((video) => video.currentTime))
    .toBeGreaterThan(0);
  await expect(stranger.getByLabel("Quality").locator("option")).toHaveText(["Auto", "90p"]);
  await expect(stranger.getByRole("link", { name: "Download" })).toHaveCount(0);
  await expect(dialog).not.toContainText("plays nothing");

  await stranger.route("**/master.m3u8*", (route) => route.fulfill({ status: 404 }));
  await stranger.reload();
  await expect(stranger.getByText("The video could not be loaded")).toBeVisible();
  await stranger.unrouteAll();
  await stranger.getByRole("button", { name: "Try again" }).click();
  await expectPlaying(stranger);
  expect(asked.filter((url) => url.includes("/original."))).toEqual([]);
});
