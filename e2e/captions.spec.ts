import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { MiB } from "../src/api/limits";
import { fixture } from "../testing/videos";
import { expect, expectDone, open, pick, test, tray } from "./fixtures";
import { dropPaths, gate } from "./steps";

const srt = (text) => `1\n00:00:01,000 --> 00:00:02,000\n${text}\n`;
const asFile = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text, "latin1") });
const clip = async (name) => ({ name, mimeType: "video/mp4", buffer: await readFile(fixture("h264.mp4")) });
const isCaptionsCall = ({ method, url }) => method === "POST" && url.endsWith("/captions");
const toasts = (page) => page.locator("[data-sonner-toast]");

async function labelsOf(site) {
  const [{ id }] = await site.list();
  return (await site.ask("GET", `/api/files/${id}`)).captions.map(({ label }) => label).sort();
}

for (const way of ["its handle", "picking it alone"]) {
  test(`captions outlive reloads and a wrong date, for a video that is resumed by ${way}`, async ({
    owner: page,
    site,
    files,
  }) => {
    const video = await files.video("film.mp4", 21 * MiB);
    const captions = join(files.dir, "film.de.srt");
    await writeFile(captions, srt("Hallo"));
    // The worker's date is the one that its rows get.
    await page.workers()[0].evaluate(() => {
      const { now } = Date;
      Date.now = () => now() - 400 * 24 * 3600 * 1000;
    });
    const held = gate(site.proxy, 1);
    await dropPaths(page, [video.path, captions]);
    await held.reached();
    await open(page, site.url);
    await expect(tray(page)).toContainText("Unfinished");
    await pick(page, asFile("film.fr.srt", srt("Salut")));
    await expect(tray(page)).toContainText("Its 2 caption files are kept.");
    await open(page, site.url);

    held.open();
    if (way === "its handle") await page.getByRole("button", { name: "Resume film.mp4" }).click();
    else await pick(page, video.path);
    await expectDone(page);
    await expect.poll(() => labelsOf(site)).toEqual(["French", "German"]);
  });
}

test("captions whose call fails are added once the network is back, on this page or the next", async ({
  owner: page,
  site,
}) => {
  const cut = () =>
    site.front.inject((request) => (isCaptionsCall(request) ? { type: "answer", status: 502 } : undefined));
  cut();
  await pick(page, [await clip("talk.mp4"), asFile("talk.de.srt", srt("Hallo"))]);
  await expect(toasts(page)).toContainText("talk.de.srt is waiting");
  site.front.inject(undefined);
  await expect.poll(() => labelsOf(site)).toEqual(["German"]);
  await expect(toasts(page)).toHaveCount(0);

  cut();
  await pick(page, asFile("talk.fr.srt", srt("Salut")));
  await expect(toasts(page)).toContainText("is waiting");
  await page.getByRole("button", { name: "Close the tray" }).click();
  await page.goto(`${site.url}/robots.txt`);
  site.front.inject(undefined);
  await open(page, site.url);
  await expect.poll(() => labelsOf(site)).toEqual(["French", "German"]);
  await expect(tray(page)).toBeHidden();
});

test("a caption file is read by its name and its video's, and a cue that is left out is named", async ({
  owner: page,
  site,
}) => {
  await pick(page, [
    await clip("Dr.No.mp4"),
    asFile("Dr.No.srt", `${srt("Hello")}\n2\n00:00:xx,000 --> 00:00:04,000\nLost\n`),
    asFile("Dr.No.zh.srt", srt("In Beijing they say \xc4\xe3\xba\xc3 when they meet.")),
  ]);
  await expectDone(page);
  await expect.poll(() => labelsOf(site)).toEqual(["Captions", "Chinese"]);
  await expect(toasts(page)).toContainText("1 cue could not be read and was left out (line 6).");

  await tray(page).getByRole("link").click();
  await expect(page.locator("track[srclang=zh]")).toBeAttached();
  const track = await page
    .locator("track[srclang=zh]")
    .evaluate(async (each: HTMLTrackElement) => (await fetch(each.src)).text());
  expect(track).toContain("they say 你好 when");
  await page
    .locator("[aria-label=Details] input[type=file]")
    .setInputFiles(asFile("Dr.No.vtt", srt("Again")));
  await expect.poll(() => labelsOf(site)).toEqual(["Captions", "Chinese", "Dr.No"]);
});

test("a drone's logs are left out with one calm note, and each other file gets a track of its own", async ({
  owner: page,
  site,
}) => {
  const reading = srt("[iso: 100] [latitude: 12.345678] [longitude: 65.432109]") + "\n";
  const ass = (text) => `[Script Info]\n[Events]\nDialogue: 0,0:00:01.00,0:00:02.00,,,0,0,0,,${text}\n`;
  await pick(page, [
    await clip("DJI_0002.MP4"),
    asFile("DJI_0002.SRT", reading.repeat(15_000)),
    asFile("DJI_0003.SRT", reading),
    asFile("DJI_0002.en.srt", srt("One")),
    asFile("DJI_0002.en.ass", `${ass("Two")}[Fonts]\n${`${"M".repeat(80)}\n`.repeat(15_000)}`),
  ]);
  await expect(toasts(page)).toHaveText([/^2 telemetry files were left out/]);
  await expect(toasts(page)).not.toHaveAttribute("data-type", "error");
  await expectDone(page);
  await expect.poll(() => labelsOf(site)).toEqual(["English", "English 2"]);

  await tray(page).getByRole("link").click();
  await page
    .locator("[aria-label=Details] input[type=file]")
    .setInputFiles([asFile("DJI_0002.en.ass", ass("Mended")), asFile("DJI_0002.eng.srt", srt("Three"))]);
  await expect(page.locator("track")).toHaveCount(3);
  const tracks = await page
    .locator("track")
    .evaluateAll((all: HTMLTrackElement[]) =>
      Promise.all(
        all.map(async ({ label, src }) => [label, (await (await fetch(src)).text()).split("\n")[3]]),
      ),
    );
  expect(Object.fromEntries(tracks)).toEqual({ English: "One", "English 2": "Mended", "English 3": "Three" });
});

test("Hebrew and Arabic names run right to left in the tray, in a toast and in the list of tracks", async ({
  owner: page,
  site,
}) => {
  const names = ["שלום!.srt", "שלום!.ב.srt", "مرحبا!.srt"];
  await pick(page, [await clip("שלום!.mp4"), ...names.map((name) => asFile(name, srt("Hello")))]);
  await expect(toasts(page).getByText("مرحبا!.srt")).toHaveCSS("direction", "rtl");
  await expect.poll(async () => (await site.list())[0]?.captions.length).toBe(2);
  await expect(tray(page).getByRole("link")).toHaveCSS("direction", "rtl");
  await tray(page).getByRole("link").click();
  await expect(page.getByRole("listitem").getByText("שלום!.ב")).toHaveCSS("direction", "rtl");
});
