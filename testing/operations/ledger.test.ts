import { createHash, randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { MiB } from "../../src/api/limits";
import { stopStoreClock, testGallery } from "../test-gallery";

const md5 = (bytes) => createHash("md5").update(bytes).digest("base64");
const send = ({ urls, headers }, body) => fetch(urls[0], { method: "PUT", headers, body });
const digest = `5-${"d".repeat(32)}`;
const newFile = (bytes) => ({
  fileName: "clip.mp4",
  fileType: "video/mp4",
  fileSize: bytes.length,
  fingerprint: "f".repeat(32),
  findDuplicates: true,
});

/** What the page does once a video's bytes are stored. */
async function addPreviewsAndList(gallery, id) {
  const pictures = [Buffer.from("poster"), Buffer.from("storyboard")];
  const wanted = pictures.map((bytes) => ({ size: bytes.length, md5: md5(bytes) }));
  const { images } = (await gallery.call("POST", `/api/files/${id}/assets`, { images: wanted })).body;
  for (const [index, image] of images.entries()) await send(image, pictures[index]);
  await gallery.call("POST", `/api/files/${id}/measurements`, {
    media: { duration: 3 },
    poster: images[0].name,
    storyboard: { name: images[1].name, frames: 4, columns: 2, frameWidth: 160, frameHeight: 90 },
    transfer: { bytes: 5, seconds: 1, retries: 0 },
  });
  expect((await gallery.list())[0]).toMatchObject({ id, duration: 3, storyboard: { frames: 4 } });
}

/** A gallery with a video in it that has been listed once, and every request to the bucket from then on. */
async function warmGallery() {
  const gallery = await testGallery({ S3_PART_SIZE: String(5 * MiB) });
  stopStoreClock(gallery);
  // An instance's first upload finds out whether the store checks MD5s, and its first edit whether it heeds conditions.
  const first = await gallery.upload("first.mp4", Buffer.from("first"), { md5: md5("first") });
  await gallery.ask("PATCH", `/api/files/${first.id}`, { title: "First" });
  await gallery.list();
  const start = gallery.proxy.requests.length;
  return { gallery, calls: () => gallery.proxy.requests.slice(start).map(describeCall).sort() };
}

function describeCall({ method, url, headers }) {
  const { pathname, searchParams: query } = new URL(url, "http://store");
  const key = (query.get("prefix") ?? pathname)
    .replace(/.*bucketreel\//, "")
    .replace(/\b[0-9a-f]{32}\.jpg/, () => (headers["content-length"] === "6" ? "poster" : "storyboard"))
    .replace(/\b[0-9a-z]{20}\b(\..*)?/, "ID")
    .replace(/f{32}/, "F")
    .replace(/^changes\/\w+\./, "changes/");
  const step = query.has("uploadId")
    ? { PUT: `part ${query.get("partNumber")}`, GET: "list parts", POST: "complete" }[method]
    : undefined;
  const verb =
    step ?? (query.has("uploads") ? "create" : query.has("list-type") ? "list" : method.toLowerCase());
  return `${verb} ${key}${headers["if-match"] ? " if unchanged" : ""}`;
}

// docs/operations.md itemises these.
const everyUpload = [
  "list fingerprints/F/",
  "put videos/ID/video.json",
  "put pending/ID",
  "put fingerprints/F/ID",
  "put assets/ID/poster",
  "put assets/ID/storyboard",
  "put videos/ID/video.json if unchanged",
  "put changes/change.ID",
  "list videos/",
];

test("a simple upload makes twelve storage calls, none twice and none that reads the original", async () => {
  const { gallery, calls } = await warmGallery();
  const bytes = Buffer.from("bytes");
  const signed = (
    await gallery.call("POST", "/api/presigned-url", { ...newFile(bytes), md5: md5(bytes), digest })
  ).body;
  await send(signed, bytes);
  await gallery.call("POST", "/api/presigned-url", { confirm: [signed.uploadId] });
  await addPreviewsAndList(gallery, signed.id);

  expect(calls()).toEqual(
    [...everyUpload, "put changes/upload.ID", "put videos/ID/original.mp4", "list videos/ID/"].sort(),
  );
  expect(calls()).toHaveLength(12);
});

test("a multipart upload makes one for each part and fourteen more", async () => {
  const { gallery, calls } = await warmGallery();
  const bytes = randomBytes(6 * MiB);
  const { id, fileName, uploadId, partSize } = (
    await gallery.multipart("initiate", { ...newFile(bytes), checksums: true })
  ).body;
  const bodies = [bytes.subarray(0, partSize), bytes.subarray(partSize)];
  const wanted = bodies.map((body, index) => ({ partNumber: index + 1, size: body.length, md5: md5(body) }));
  const signed = (await gallery.multipart("getUploadUrls", { fileName, uploadId, parts: wanted })).body.parts;
  const answers = await Promise.all(signed.map((part, index) => send(part, bodies[index])));
  const parts = answers.map(({ headers }, index) => ({ PartNumber: index + 1, ETag: headers.get("etag") }));
  await gallery.multipart("complete", { fileName, uploadId, parts, digest });
  await addPreviewsAndList(gallery, id);

  const steps = ["create", "part 1", "part 2", "list parts", "complete"].map(
    (step) => `${step} videos/ID/original.mp4`,
  );
  expect(calls()).toEqual([...everyUpload, ...steps, "put changes/change.ID", "list videos/ID/"].sort());
  expect(calls()).toHaveLength(2 + 14);
});

test("each answer counts its own calls in Server-Timing, even among others", async () => {
  const { gallery } = await warmGallery();
  const answers = await Promise.all([
    gallery.call("GET", "/api/health"),
    gallery.call("GET", "/api/files"),
    gallery.call("POST", "/api/presigned-url", newFile("bytes")),
  ]);
  const counts = answers.map(
    ({ headers }) => /^storage;desc="(\d+) calls";dur=[\d.]+$/.exec(headers.get("server-timing"))[1],
  );
  expect(counts).toEqual(["0", "1", "4"]);
  expect(gallery.logs).toEqual([]);
});

test("S3_DEBUG logs each call with the code that made it, the cache's hits and misses, and a summary", async () => {
  const first = await testGallery();
  const { id } = await first.upload();
  const gallery = await testGallery({ S3_DEBUG: "true" }, { store: first.store });
  await gallery.call("GET", `/api/files/${id}`);
  await gallery.call("GET", `/api/files/${id}`);
  const lines = (message) => gallery.logs.filter(({ msg }) => msg === message);

  expect(lines("storage call")[0]).toMatchObject({
    request: "GET /api/files/{id}",
    operation: "ListObjectsV2",
  });
  expect(lines("storage call")[0].from[0]).toContain("src/server/records/entries.ts");
  expect([lines("cache miss").length, lines("cache hit").length]).toEqual([1, 1]);
  expect(lines("storage summary").map(({ calls }) => calls)).toEqual([
    { ListObjectsV2: 1, GetObject: 1 },
    { ListObjectsV2: 1 },
  ]);
});
