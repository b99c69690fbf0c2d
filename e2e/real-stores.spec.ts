import { MiB } from "../src/api/limits";
import { openSandbox } from "../testing/cli/command";
import { storeKind } from "../testing/store";
import { setQuota } from "../testing/store-admin";
import { cards, expect, expectDone, expectPlaying, pick, test as base, tray } from "./fixtures";

const test = base.extend({
  /** Runs a command of `bucketreel` on the site's bucket. */
  command: async ({ site }, use) => {
    const sandbox = await openSandbox({ ...site.env, PUBLIC_URL: site.url });
    await use(sandbox.run);
    await sandbox.close();
  },
});

/** Gives the exit code, and the status of each check that has something to mend. */
async function doctor(command) {
  const { code, stdout } = await command(["doctor", "--json"]);
  const troubled = JSON.parse(stdout).checks.filter(({ status }) => status === "fail" || status === "warn");
  return { code, ...Object.fromEntries(troubled.map(({ id, status }) => [id, status])) };
}

/** MinIO and SeaweedFS allow every origin until they are told otherwise, and MinIO drops unfinished uploads itself. */
const WHEN_BARE = {
  minio: { code: 0, sweep: "warn" },
  seaweedfs: { code: 0, cors: "warn", lifecycle: "warn", sweep: "warn" },
}[storeKind] ?? { code: 1, cors: "fail", lifecycle: "warn", sweep: "warn" };

test("@real on a bare bucket doctor names what is missing, setup mends it, and a browser uploads", async ({
  owner,
  site,
  store,
  files,
  command,
}) => {
  if (storeKind !== "minio") await store.s3.deleteBucketCors({ Bucket: store.bucket });
  expect(await doctor(command)).toEqual(WHEN_BARE);
  const isRecommended = (await command(["doctor"])).stdout.includes(`bucketreel setup --origin ${site.url}`);
  expect(isRecommended).toBe(storeKind !== "minio");
  expect(await command(["setup", "--yes"])).toMatchObject({ code: 0, stderr: "" });
  expect(await doctor(command)).toEqual({ code: 0, sweep: "warn" });
  expect((await command(["setup"])).stdout).toBe(
    "CORS: already in place.\nLifecycle rule: already in place.\n",
  );

  const video = await files.video("long.mp4", 24 * MiB);
  await pick(owner, video.path);
  await expectDone(owner);
  expect(await site.digests()).toEqual([video.sha256]);
  await cards(owner).first().click();
  await expectPlaying(owner);
});

test("@quota a full bucket is called full, and deleting for ever empties it", async ({
  owner,
  site,
  store,
  files,
  command,
}) => {
  const id = await site.upload("old.mp4", Buffer.alloc(2 * MiB));
  await setQuota(store, MiB);
  await expect.poll(() => doctor(command)).toMatchObject({ code: 1, space: "fail" });
  expect(await doctor(command)).not.toHaveProperty("permissions");

  await pick(owner, [
    (await files.video("a.mp4", MiB / 2)).path,
    (await files.video("b.mp4", 21 * MiB)).path,
  ]);
  await expect(tray(owner)).toHaveAttribute("data-failed", "2");
  await expect(tray(owner).getByText(/storage is full.*The store says: .*quota/)).toHaveCount(2);

  // Garage still takes the trash's empty marker. MinIO does not.
  await site.ask("DELETE", `/api/files/${id}`).catch((error) => expect(error.message).toContain("too full"));
  await site.ask("DELETE", `/api/trash/${id}`);
  await expect.poll(() => doctor(command)).toMatchObject({ code: 0 });
  await owner.getByRole("button", { name: "Retry a.mp4" }).click();
  await expectDone(owner);
});

test.describe("with nothing between the client and the store", () => {
  test.use({
    settings: { S3_PUBLIC_ENDPOINT: process.env.TEST_S3_ENDPOINT, S3_PART_SIZE: String(30 * MiB) },
  });

  test("@quota a file that does not fit is called too much for the store, which may hang up on it", async ({
    owner,
    site,
    store,
    files,
    command,
  }) => {
    await setQuota(store, 10 * MiB);
    const { path } = await files.video("large.mp4", 40 * MiB);
    await pick(owner, path);
    await expect(tray(owner)).toContainText("storage is full");
    expect(await command(["upload", "--url", site.url, path])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("storage is full"),
    });
  });
});
