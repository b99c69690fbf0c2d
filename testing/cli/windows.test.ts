import { copyFile, mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "vitest";
import { fixture } from "../videos";
import { test } from "./with-gallery";

const namesIn = async (gallery) => (await gallery.list()).map(({ name }) => name).sort();

/** Makes Node's own calls fail in the command's process, as they do on Windows. */
async function asOnWindows(sandbox) {
  const script = `
    const { promises } = require("node:fs");
    const fail = (code) => Promise.reject(Object.assign(new Error(code), { code }));
    const { rename } = promises;
    const codesLeft = new Map();
    promises.rename = (from, to) => {
      if (!codesLeft.has(from)) codesLeft.set(from, ["EPERM", "EACCES", "EBUSY"]);
      const code = codesLeft.get(from).shift();
      return code ? fail(code) : rename(from, to);
    };
    promises.realpath = () => fail("EISDIR");
    require("node:module").syncBuiltinESMExports();`;
  await writeFile(join(sandbox.dir, "windows.cjs"), script);
  return { env: { NODE_OPTIONS: "--require ./windows.cjs" } };
}

test("wildcards that the shell left alone are expanded", async ({ gallery, sandbox }) => {
  await mkdir(join(sandbox.dir, "day [1]"));
  const files = {
    "A.MP4": "h264.mp4",
    "._A.MP4": "av1.mp4",
    "b.mov": "h264.mov",
    "day [1]/c1.mkv": "h264.mkv",
    "day [1]/c10.mkv": "ac3.mkv",
  };
  for (const [name, source] of Object.entries(files))
    await copyFile(fixture(source), join(sandbox.dir, name));
  const upload = (...args) => sandbox.run(["upload", "--url", gallery.url, ...args]);

  expect(await upload("day*/*", "--name", "one.mkv")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("2 files fit"),
  });
  expect(await upload("*.mp4", "day [1]*/c?.mkv", "*.avi")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/\*\.avi.*No file fits/),
  });
  expect(await namesIn(gallery)).toEqual(["A.MP4", "c1.mkv"]);
});

test("uploads and downloads outlast refused renames, and a drive with no real paths", async ({
  gallery,
  sandbox,
}) => {
  const options = await asOnWindows(sandbox);
  expect(await sandbox.run(["upload", "--url", gallery.url, fixture("h264.mp4")], options)).toMatchObject({
    code: 0,
  });
  expect(await sandbox.run(["download", "--url", gallery.url, "--out", "saved"], options)).toMatchObject({
    code: 0,
  });
  expect(await readFile(join(sandbox.dir, "saved/h264.mp4"))).toEqual(await readFile(fixture("h264.mp4")));
});

test("a video that PowerShell has piped as text is refused, with what to do", async ({
  gallery,
  sandbox,
}) => {
  const input = Buffer.from(String(await readFile(fixture("h264.mp4"))));
  expect(
    await sandbox.run(["upload", "--url", gallery.url, "-", "--name", "a.mp4"], { input }),
  ).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/PowerShell.*by its path/),
  });
  expect(await gallery.list()).toEqual([]);
});
