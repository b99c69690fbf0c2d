import { describe, expect, test } from "vitest";
import { writeSweepState } from "../../src/server/records/sweep-state";
import { DAY_MS } from "../../src/server/upkeep/retention";
import { sweep } from "../../src/server/upkeep/sweep";
import { examine } from "../operations/examine";
import { uploadOnePart } from "../operations/with-gallery";
import { full, FULL_ANSWERS, refuse, refusesOnce } from "../stand-in/quirks";
import { commandFor, standInGallery } from "../stand-in/with-gallery";
import { put, testGallery } from "../test-gallery";
import { fixture } from "../videos";

const keysOf = async (gallery, id) => (await gallery.keysBesideNotes()).filter((key) => key.includes(id));
const idsIn = async (gallery, query) => (await gallery.list(query)).map(({ id }) => id);

describe.each(Object.entries(FULL_ANSWERS))("when %s is full", (_, answer) => {
  const words = /<Message>([^&<]+)/.exec(answer.body)[1].trim();

  async function fullGallery() {
    const gallery = await standInGallery();
    const [kept, trashed] = [await gallery.upload("kept.mp4"), await gallery.upload("trashed.mp4")];
    await gallery.ask("DELETE", `/api/files/${trashed.id}`);
    const unfinished = await uploadOnePart(gallery);
    gallery.store.quirks.push(full(answer));
    return { gallery, kept, trashed, unfinished, makeRoom: () => gallery.store.quirks.pop() };
  }

  test("an upload and doctor say so, in the store's words too, and blame no key", async () => {
    const { gallery } = await fullGallery();
    const { code, stderr } = await (
      await commandFor(gallery)
    ).run(["upload", "--url", gallery.url, fixture("vp9.webm")]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/storage is full/)]);
    expect(stderr).toContain(words);

    const report = await examine(gallery);
    expect(report).toMatchObject({ failed: ["space"], space: { detail: expect.stringContaining(words) } });
    expect(JSON.stringify(report)).not.toMatch(/Denied|policy/);
  });

  test("a video can be deleted for ever, from the trash or from the gallery, and searches forget it", async () => {
    const { gallery, kept, trashed } = await fullGallery();
    expect(await idsIn(gallery, "?view=trash")).toEqual([trashed.id]);
    expect(await gallery.call("DELETE", `/api/files/${kept.id}`)).toMatchObject({
      status: 507,
      body: { error: { message: expect.stringContaining("Deleting for ever still works") } },
    });
    expect(await idsIn(gallery, "?q=kept")).toEqual([kept.id]);

    await gallery.ask("DELETE", `/api/trash/${trashed.id}`);
    expect(await gallery.ask("POST", "/api/bulk", { action: "delete", ids: [kept.id] })).toEqual({
      failed: [],
    });
    expect([await keysOf(gallery, kept.id), await keysOf(gallery, trashed.id)]).toEqual([[], []]);
    expect([await idsIn(gallery, "?view=trash"), await idsIn(gallery, "?q=kept")]).toEqual([[], []]);
  });

  test("Cancel, Restore and the sweep work", async () => {
    const { gallery, trashed, unfinished, makeRoom } = await fullGallery();
    await gallery.ask("POST", "/api/cancel-upload", unfinished);
    expect(await keysOf(gallery, unfinished.id)).toEqual([]);
    await gallery.ask("POST", `/api/trash/${trashed.id}/restore`);
    expect(await idsIn(gallery, "?q=trashed")).toEqual([trashed.id]);

    const quirk = makeRoom();
    await gallery.ask("DELETE", `/api/files/${trashed.id}`);
    gallery.store.quirks.push(quirk);
    expect((await sweep(gallery.services, undefined, new Date(Date.now() + 31 * DAY_MS))).cleared.trash).toBe(
      1,
    );
    expect(await keysOf(gallery, trashed.id)).toEqual([]);
  });

  test("other instances learn of a deletion once there is room for its note", async () => {
    const { gallery, kept, makeRoom } = await fullGallery();
    const other = await testGallery({}, { store: gallery.store });
    // Long ago, as far as the other instance's notes go, so that it has stopped looking at this video.
    for (const Key of await gallery.keys(gallery.services.layout.changes))
      await gallery.store.s3.deleteObject({ Bucket: gallery.store.bucket, Key });
    expect(await idsIn(other, "?q=kept")).toEqual([kept.id]);
    await gallery.ask("POST", "/api/bulk", { action: "delete", ids: [kept.id], skipTrash: true });
    makeRoom();
    await gallery.upload("next.mp4");
    await expect.poll(() => idsIn(other, "?q=kept")).toEqual([]);
  });
});

test("where the erasing makes room at once, a live URL can't bring the video back", async () => {
  const gallery = await standInGallery();
  const signed = await gallery.upload("clip.mp4", Buffer.from("bytes"));
  gallery.store.quirks.push(full(FULL_ANSWERS.Backblaze), (request, next) => {
    if (request.method === "DELETE" && request.key === signed.fileName) gallery.store.quirks.length = 0;
    return next();
  });
  await gallery.ask("POST", "/api/bulk", { action: "delete", ids: [signed.id], skipTrash: true });
  expect((await put(signed.presignedUrl, "bytes", signed.headers)).ok).toBe(true);
  expect(await gallery.list()).toEqual([]);
});

test("a delete from a list of the trash that is out of date spares a restored video, on a full store too", async () => {
  const gallery = await standInGallery();
  const { id } = await gallery.upload();
  await gallery.ask("DELETE", `/api/files/${id}`);
  gallery.store.quirks.push(full(FULL_ANSWERS.Backblaze));
  await gallery.ask("POST", `/api/trash/${id}/restore`);
  expect((await gallery.call("DELETE", `/api/trash/${id}`)).status).toBe(404);
  expect(await idsIn(gallery, "")).toEqual([id]);
});

test("an adopted video stays in the trash while there is no room for the marker that keeps scans off it", async () => {
  const gallery = await standInGallery();
  await gallery.store.s3.putObject({
    Bucket: gallery.store.bucket,
    Key: "theirs.mp4",
    Body: Buffer.from("bytes"),
  });
  await (await commandFor(gallery)).run(["scan"]);
  const [id] = await idsIn(gallery, "");
  await gallery.ask("DELETE", `/api/files/${id}`);
  gallery.store.quirks.push(full(FULL_ANSWERS.Backblaze));
  expect((await gallery.call("DELETE", `/api/trash/${id}`)).status).toBe(507);
  expect(await idsIn(gallery, "?view=trash")).toEqual([id]);
});

test("a deletion that is cut short on a full store leaves the video in sight, and can be repeated", async () => {
  const gallery = await standInGallery();
  const { id } = await gallery.upload();
  const isPendingMarker = ({ method, key }) => method === "DELETE" && key.includes("pending/");
  gallery.store.quirks.push(
    full(FULL_ANSWERS.Backblaze),
    refusesOnce(isPendingMarker, refuse(400, "Unlucky")),
  );
  const remove = async () =>
    (await gallery.ask("POST", "/api/bulk", { action: "delete", ids: [id], skipTrash: true })).failed;
  expect([await remove(), await idsIn(gallery, "")]).toMatchObject([[{ id }], [id]]);
  expect([await remove(), await keysOf(gallery, id)]).toEqual([[], []]);
});

test("a sweep that last stopped after the trash comes round to it on a full store", async () => {
  const gallery = await standInGallery();
  const { id } = await gallery.upload();
  await gallery.ask("DELETE", `/api/files/${id}`);
  await writeSweepState(gallery.services, {
    sweptAt: new Date().toISOString(),
    resume: { stage: "dates", after: "" },
  });
  gallery.store.quirks.push(full(FULL_ANSWERS.Backblaze));
  for (let round = 0; round < 2; round++)
    await sweep(gallery.services, undefined, new Date(Date.now() + 31 * DAY_MS));
  expect(await keysOf(gallery, id)).toEqual([]);
});

test("the store's message reaches the owner as one line of text, and nobody who only watches", async () => {
  const gallery = await standInGallery();
  const { id } = await gallery.upload();
  const token = (await gallery.ask("POST", `/api/files/${id}/shares`, {})).url.split("/").at(-1);
  const refusal = refuse(403, "AllAccessDisabled", "Account 1111 is &lt;b&gt;closed&lt;/b&gt;.\r\nPay.");
  gallery.store.quirks.push(({ query }, next) =>
    query.get("prefix")?.includes(`videos/${id}`) && !query.get("prefix").includes("shares")
      ? refusal
      : next(),
  );
  const messageFor = async (options) =>
    (await gallery.call("GET", `/api/files/${id}`, undefined, options)).body.error.message;

  expect(await messageFor()).toContain("The store says: “Account 1111 is <b>closed</b>. Pay.”");
  expect(await messageFor({ token })).toMatch(/AllAccessDisabled(?!.*1111)/);
});
