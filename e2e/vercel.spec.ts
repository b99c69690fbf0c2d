import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MiB } from "../src/api/limits";
import { buildForVercel } from "../testing/vercel/build";
import { vercelPlatform } from "../testing/vercel/platform";
import { fixture } from "../testing/videos";
import { cards, expect, expectDone, expectPlaying, open, pick, test as base } from "./fixtures";

const CRON_SECRET = "0123456789abcdef0123456789abcdef";

const test = base.extend({
  appProcess: [
    async ({}, use) => {
      const dir = mkdtempSync(join(tmpdir(), "bucketreel-vercel-"));
      try {
        buildForVercel(dir);
        const platform = vercelPlatform(dir);
        await use(platform);
        await platform.kill();
      } finally {
        execFileSync("chmod", ["-R", "u+w", dir]);
        rmSync(dir, { recursive: true });
      }
    },
    { scope: "worker", timeout: 600_000 },
  ],
});

test.use({ settings: { BROWSER_COPIES: "on", CRON_SECRET } });

test("@vercel the app works from its traced files alone, on a read-only disk, with pages and routes apart", async ({
  owner: page,
  site,
  files,
  stranger,
}) => {
  const film = await files.video("film.mp4", 21 * MiB);
  await pick(page, [film.path, fixture("mpeg4.avi")]);
  await expectDone(page, 2);
  expect(await site.digests()).toContain(film.sha256);

  // The index is SQLite, whose WebAssembly only tracing brings along, and which needs a folder to write in.
  await page.getByRole("searchbox").fill("mpeg4");
  await expect(cards(page)).toHaveCount(1);
  // No browser decodes this one, so its copy takes ffmpeg's WebAssembly, which is too large for a function to send.
  await expect.poll(async () => (await site.list("q=mpeg4"))[0].stream?.status).toBe("ready");
  const [{ id }] = await site.list("q=mpeg4");

  const link = await site.ask("POST", `/api/files/${id}/shares`, {});
  await stranger.goto(link.url);
  await expectPlaying(stranger);
  await site.ask("DELETE", `/api/files/${id}/shares/${link.id}`);
  await stranger.reload();
  await expect(stranger.locator("video")).toHaveCount(0);

  await open(page, `${site.url}/?q=film`);
  await expect(cards(page)).toHaveCount(1);
  await open(page, `${site.url}/settings`);
  await expect(page.getByText("The bucket is ready")).toBeVisible();
  const sweep = await fetch(`${site.url}/api/sweep`, { headers: { authorization: `Bearer ${CRON_SECRET}` } });
  expect(await sweep.json()).toMatchObject({ finished: true, failed: 0 });
  expect(site.app.output()).not.toMatch(/EACCES|EROFS|ENOENT|Cannot find|Error|"level":"error"/);
});
