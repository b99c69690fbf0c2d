import { execFileSync } from "node:child_process";
import { join, resolve } from "node:path";
import { MiB } from "../src/api/limits";
import { createNetwork } from "../testing/proxy/network";
import { startProxy } from "../testing/proxy/proxy";
import { cards, expect, open, openSite, pick, test, tray } from "./fixtures";
import { shareNow } from "./share-steps";

const SIZE = "size=480x270:rate=1";
const rgb = (colour) => colour.match(/../g).map((pair) => parseInt(pair, 16));

/** An ffmpeg source whose colour at each point is `paint(channel)`, with x and y from 0 to 1. */
function painting(paint) {
  const channels = [..."rgb"].map(
    (name, channel) => `${name}='${paint(channel).replace(/\bx\b/g, "(X/W)").replace(/\by\b/g, "(Y/H)")}'`,
  );
  return `color=${SIZE},format=gbrp,geq=${channels.join(":")}`;
}

/** A sky, a sun and three ridges. */
function landscape(top, horizon, ground, seed, roughness = 1) {
  return painting((channel) => {
    const [a, b, c] = [top, horizon, ground].map((colour) => rgb(colour)[channel]);
    const sun = `clip(60*(0.09-hypot((x-${0.25 + (seed % 5) / 8})*1.78,y-0.36)),0,0.85)`;
    return [0, 1, 2].reduce((behind, layer) => {
      const ridge = `${0.52 + 0.14 * layer}+${roughness}*(0.06*sin(${5 + layer}*x+${seed * (layer + 1)})+0.025*sin(${13 + 4 * layer}*x+${seed}))`;
      return `lerp(${behind},${b + ((c - b) * (layer + 1)) / 3},clip(200*(y-(${ridge})),0,1))`;
    }, `lerp(lerp(${a},${b},min(1,1.7*y)),255,${sun})`);
  });
}

const footage = [
  ["Desert road", 95, landscape("f6d365", "fda085", "7a2e1d", 1, 0.6)],
  ["Night hike", 212, landscape("0b1030", "3b4a8c", "05060f", 2, 1.3)],
  ["Spiral study", 48, `mandelbrot=${SIZE}:start_scale=0.004:end_scale=0.004`],
  ["Spring meadow", 131, landscape("7ec8f2", "d9f0c0", "1f6b3a", 3)],
  ["Open water", 64, landscape("1c6fb8", "9fe0f0", "063a63", 4, 0.25)],
  ["Cherry season", 183, landscape("fbc2eb", "f7a8b8", "5d2a5f", 5)],
  ["Glacier", 77, landscape("4a7fb5", "eaf4fb", "5f8db3", 6, 1.5)],
  ["Autumn ridge", 245, landscape("ffe9b0", "f2a03d", "4d1c0c", 7, 1.2)],
  ["Northern lights", 156, landscape("04121f", "19c79a", "021014", 8)],
  ["Fractal zoom", 33, `mandelbrot=${SIZE}:start_scale=0.08:end_scale=0.08`],
  ["Morning fog", 109, landscape("c9d6df", "f0f2f0", "3d5a56", 9)],
  ["Volcano at dusk", 271, landscape("1a0b2e", "f2543d", "14060a", 10, 1.6)],
  ["Lavender fields", 88, landscape("a1c4fd", "e0c3fc", "4b2d8f", 11, 0.5)],
  ["Harbour sunrise", 142, landscape("355c9e", "ffb88c", "152a4d", 12, 0.3)],
  ["Sunset over the hills", 197, landscape("5b2a86", "ff9a62", "2a1240", 13)],
];

test("the README's picture shows a full gallery with uploads under way @screenshot", async ({
  page,
  store,
  files,
}) => {
  const network = createNetwork({ uplink: 50e6, roundTripMs: 0 });
  const slow = await startProxy({ target: store.endpoint, network });
  const site = await openSite(store, { S3_PUBLIC_ENDPOINT: slow.url });
  await site.signIn(page.context());
  await open(page, site.url);
  const paths = footage.map(([name, seconds, source]) => {
    const path = join(files.dir, `${name}.mp4`);
    const held = `${source},trim=end_frame=1,tpad=stop_mode=clone:stop=${seconds - 1}`;
    execFileSync("ffmpeg", [
      "-v",
      "error",
      "-f",
      "lavfi",
      "-i",
      held,
      "-pix_fmt",
      "yuv420p",
      "-preset",
      "ultrafast",
      "-crf",
      "12",
      "-g",
      "10",
      path,
    ]);
    return path;
  });
  await pick(page, paths);
  await expect(cards(page).locator("img")).toHaveCount(footage.length);
  await page.getByRole("button", { name: "Close the tray" }).click();

  network.set({ uplink: 12e6 });
  await pick(page, [
    (await files.video("Wedding, full film.mp4", 400 * MiB)).path,
    (await files.video("Speeches.mp4", 120 * MiB)).path,
  ]);
  await expect
    .poll(async () => Number(await tray(page).getByRole("progressbar").first().getAttribute("aria-valuenow")))
    .toBeGreaterThan(52);
  await page.mouse.move(0, 0);
  await page.screenshot({ path: "docs/screenshot.png" });
  await Promise.all([site.close(), slow.close()]);
});

test("the README's second picture shows a film that is watched while it goes up @screenshot", async ({
  page,
  stranger,
  store,
  files,
}) => {
  const network = createNetwork({ uplink: 2.5e6, roundTripMs: 30 });
  const slow = await startProxy({ target: store.endpoint, network });
  const settings = { S3_PUBLIC_ENDPOINT: slow.url, BROWSER_COPIES: "on" };
  const site = await openSite(store, settings);
  const ffmpeg = (...args) => execFileSync("ffmpeg", ["-v", "error", "-y", ...args], { cwd: files.dir });
  const held = `${footage.at(-1)[2]},trim=end_frame=1,scale=960:540,tpad=stop_mode=clone:stop=299`;
  const rate =
    "-pix_fmt yuv420p -preset ultrafast -g 4 -b:v 8M -minrate 8M -maxrate 8M -bufsize 16M -nal-hrd cbr";
  ffmpeg("-f", "lavfi", "-i", held, ...rate.split(" "), "Sunset over the hills.mp4");
  await site.signIn(page.context());
  await open(page, site.url);
  await stranger.setViewportSize({ width: 760, height: 660 });
  await stranger.goto(await shareNow(page, join(files.dir, "Sunset over the hills.mp4")));
  await expect(stranger.getByText(/[1-4]:\d\d of 5:00 has arrived/)).toBeVisible();
  await stranger.locator("video").hover();
  await page.mouse.move(0, 0);
  await stranger.screenshot({ path: join(files.dir, "viewer.png"), animations: "disabled" });
  await tray(page).screenshot({ path: join(files.dir, "tray.png") });
  const sideBySide = "[0]pad=iw+464:ih:464:0:0xfafafa[back];[back][1]overlay=24:(H-h)/2";
  ffmpeg("-i", "viewer.png", "-i", "tray.png", "-filter_complex", sideBySide, resolve("docs/share-now.png"));
  await Promise.all([site.close(), slow.close()]);
});
