import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { MiB } from "../../src/api/limits";
import { partRange } from "../../src/api/part-plan";
import { s3Error } from "../proxy/faults";
import { partNumberOf } from "../proxy/requests";
import { testGallery } from "../test-gallery";
import { embeddedGallery } from "./with-gallery";

const isConditional = ({ headers }) => "if-match" in headers || "if-none-match" in headers;

/** Takes one write a second to a key. The first time that a key is written again counts as too soon. */
function busyKeys() {
  const written = new Map();
  return ({ method, url }) => {
    if (method !== "PUT" && method !== "DELETE") return undefined;
    const [key] = url.split("?");
    const last = written.get(key);
    if (last && (!last.wasRefused || Date.now() - last.at < 1000)) {
      last.wasRefused = true;
      return s3Error(429, "TooManyRequests");
    }
    written.set(key, { ...last, at: Date.now() });
  };
}

const quirks = {
  "refuses conditional writes, as B2 does": () => (request) =>
    isConditional(request) ? s3Error(501, "NotImplemented") : undefined,
  "wants ETags without quotes, as Ceph and Spaces do": () => (request) =>
    request.headers["if-match"]?.includes('"') ? s3Error(412, "PreconditionFailed") : undefined,
  "takes one write a second to a key, as R2 does": busyKeys,
};

test.each(Object.entries(quirks))(
  "edits from two instances are all kept on a store that %s",
  async (_, quirk) => {
    const gallery = await embeddedGallery();
    const other = await testGallery({}, { store: gallery.store });
    const rule = quirk();
    for (const { proxy } of [gallery, other]) proxy.inject(rule);

    const { id } = await gallery.upload();
    await other.call("PATCH", `/api/files/${id}`, { title: "Beach" });
    await gallery.call("PATCH", `/api/files/${id}`, { tags: ["sea"] });

    expect((await other.call("GET", `/api/files/${id}`)).body).toMatchObject({
      title: "Beach",
      tags: ["sea"],
    });
    expect([...gallery.proxy.requests, ...other.proxy.requests].some(({ fault }) => fault)).toBe(true);
  },
);

test("an upload completes on a store that wants all parts but the last equal, as R2 does", async () => {
  const gallery = await embeddedGallery({ S3_PART_SIZE: String(5 * MiB) });
  const sizes = [];
  gallery.proxy.inject(({ method, url, headers }) => {
    const number = partNumberOf({ url });
    if (number) sizes[number - 1] = Number(headers["content-length"]);
    const even = sizes.slice(0, -1).every((size) => size === sizes[0]) && sizes.at(-1) <= sizes[0];
    return method === "POST" && url.includes("uploadId=") && !even ? s3Error(400, "InvalidPart") : undefined;
  });
  const bytes = randomBytes(11 * MiB);
  const file = { fileName: "long.mp4", fileType: "video/mp4", fileSize: bytes.length };
  const { fileName, uploadId, partSize, totalParts } = (await gallery.multipart("initiate", file)).body;
  const signPart = (partNumber, size) =>
    gallery.multipart("getUploadUrl", { fileName, uploadId, partNumber, size });

  expect((await signPart(2, partSize + 1)).status).toBe(400);
  const parts = [];
  for (let PartNumber = 1; PartNumber <= totalParts; PartNumber++) {
    const body = bytes.subarray(...partRange(PartNumber, bytes.length, partSize));
    await fetch((await signPart(PartNumber, body.length)).body.presignedUrl, { method: "PUT", body });
    parts.push({ PartNumber });
  }
  await gallery.multipart("complete", { fileName, uploadId, parts });

  const [{ url }] = await gallery.list();
  expect(totalParts).toBe(3);
  expect(bytes.equals(Buffer.from(await (await fetch(url)).arrayBuffer()))).toBe(true);
});
