import { Command } from "commander";
import { expect, onTestFinished, test, vi } from "vitest";
import { register } from "../../src/cli/commands/scan";
import { settingNames } from "../../src/server/settings/config";
import { openInstance } from "./instances";
import { putObject } from "./seed";

test("bucketreel scan adopts videos, reports them, and leaves the snapshots written", async () => {
  const gallery = await openInstance();
  for (let index = 0; index < 6; index++) await putObject(gallery.store, `clip ${index}.mp4`, "video");
  for (const name of settingNames) vi.stubEnv(name, gallery.store.env[name] ?? "");
  // A folder with no .env.local, whose settings would fill in for those left empty here.
  vi.stubEnv("BUCKETREEL_HOME", import.meta.dirname);
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => void vi.unstubAllEnvs().restoreAllMocks());

  async function scan(...flags) {
    const program = new Command();
    register(program);
    await program.parseAsync(["scan", ...flags], { from: "user" });
    return log.mock.lastCall[0];
  }
  expect(await scan("--dry-run")).toBe("Would add 6 videos and drop 0.");
  expect(JSON.parse(await scan("--json"))).toEqual({ added: 6, archived: 0, dropped: 0, dryRun: false });
  expect(await scan()).toBe("Added 0 videos and dropped 0.");
  expect(await gallery.callsOf(gallery.page)).toEqual(["LIST", "GET"]);
});
