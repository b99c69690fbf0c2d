import { describe, expect, test } from "vitest";
import { examine, ORIGIN, setUp } from "../operations/examine";
import {
  consoleCors,
  hidesSettings,
  keepsSettings,
  refuse,
  versioned,
  withoutKmsRights,
} from "../stand-in/quirks";
import { commandFor, standInGallery } from "../stand-in/with-gallery";

const R2 = { namedAs: "https://account.r2.cloudflarestorage.com" };
const BACKBLAZE = { namedAs: "https://s3.us-west-004.backblazeb2.com" };
const AWS = { namedAs: "https://s3.eu-west-1.amazonaws.com" };
const recommendsSetup = ({ fixes }) => fixes.some(({ paste }) => paste?.startsWith("bucketreel setup"));

describe("rules made in Backblaze's console", () => {
  test("that allow uploads are left alone", async () => {
    const gallery = await standInGallery(consoleCors({ allowsUploads: true }), keepsSettings());
    expect(await setUp(gallery)).toMatchObject({
      cors: { status: "in-place" },
      lifecycle: { status: "applied" },
    });
    expect(await examine(gallery)).toMatchObject({ failed: [], cors: { status: "pass" } });
  });

  test.each([
    ["at Backblaze's address", BACKBLAZE],
    ["behind another name", {}],
  ])("that don't are met with a rule in Backblaze's form, %s", async (_, address) => {
    const gallery = await standInGallery(consoleCors({ allowsUploads: false }), keepsSettings());
    const { cors } = await examine(gallery, address);
    const { fix, status } = (await setUp(gallery, {}, address)).cors;
    expect([cors.status, recommendsSetup(cors), status]).toEqual(["fail", false, "failed"]);
    expect(cors.fixes).toContainEqual(fix);
    expect(JSON.parse(fix.paste)).toMatchObject([
      { allowedOrigins: [ORIGIN], allowedOperations: ["s3_get", "s3_head", "s3_put"] },
    ]);
  });
});

describe("an R2 token that can't read the bucket's settings", () => {
  test("is all that a gallery needs", async () => {
    const gallery = await standInGallery(hidesSettings);
    expect(await examine(gallery, R2)).toMatchObject({
      failed: [],
      lifecycle: { status: "skip" },
      versions: { status: "pass" },
    });
    expect(await setUp(gallery, {}, R2)).toMatchObject({
      cors: { status: "in-place" },
      lifecycle: { status: "in-place" },
    });
  });

  test("is told which token can mend CORS", async () => {
    const gallery = await standInGallery(hidesSettings, consoleCors({ allowsUploads: false }));
    expect((await examine(gallery, R2)).cors.fixes[0].advice).toContain("Admin Read & Write");
    expect((await setUp(gallery, {}, R2)).cors).toMatchObject({
      status: "failed",
      message: expect.stringContaining("Admin Read & Write"),
    });
  });
});

test("a store with no call for CORS is not sent to setup", async () => {
  const { cors } = await examine(await standInGallery(consoleCors({ allowsUploads: false })));
  expect([cors.status, recommendsSetup(cors)]).toEqual(["fail", false]);
});

describe("a versioned bucket", () => {
  test("is named by doctor, whose command ends the billing, and setup alone only offers that", async () => {
    const settings = {};
    const gallery = await standInGallery(versioned, keepsSettings(settings));
    const command = await commandFor(gallery);
    const { versions } = await examine(gallery);
    expect(versions).toMatchObject({ status: "warn", detail: expect.stringContaining("billed") });

    const offer = await command.run(["setup", "--origin", ORIGIN, "--yes"]);
    expect([offer.code, offer.stdout]).toEqual([
      0,
      expect.stringMatching(/--expire-versions 1[^]*NoncurrentDays/),
    ]);
    expect(settings.lifecycle).not.toContain("Noncurrent");

    expect(await command.run([...versions.fixes[0].paste.split(" ").slice(1), "--yes"])).toMatchObject({
      code: 0,
    });
    expect(settings.lifecycle.match(/<Rule>/g)).toHaveLength(1);
    expect(await examine(gallery)).toMatchObject({
      versions: { status: "pass" },
      lifecycle: { status: "pass" },
    });
    expect((await setUp(gallery)).versions).toBeUndefined();
  });

  test("gets the rule without the clause for markers, where that is refused", async () => {
    const refusesClause = ({ body }, next) =>
      body.includes("ExpiredObjectDeleteMarker") ? refuse(400, "MalformedXML") : next();
    const gallery = await standInGallery(versioned, refusesClause, keepsSettings());
    expect((await setUp(gallery, { expireVersions: 3 })).lifecycle.status).toBe("applied");
    expect((await examine(gallery)).versions.detail).toContain("3 days");
  });

  test("is not promised a longer time than another rule allows", async () => {
    const rule =
      "<Status>Enabled</Status><NoncurrentVersionExpiration><NoncurrentDays>1</NoncurrentDays></NoncurrentVersionExpiration>";
    const lifecycle = `<LifecycleConfiguration><Rule>${rule}</Rule></LifecycleConfiguration>`;
    const steps = await setUp(await standInGallery(versioned, keepsSettings({ lifecycle })), {
      expireVersions: 30,
    });
    expect(steps.lifecycle).toMatchObject({
      status: "failed",
      message: expect.stringContaining("after 1 day"),
    });
  });

  test("is noticed even by keys that may not ask", async () => {
    expect((await examine(await standInGallery(hidesSettings, versioned))).versions.status).toBe("warn");
  });
});

test.each([
  ["the whole bucket", "", "DEEP_ARCHIVE", true],
  ["the gallery's videos", "bucketreel/videos/", "GLACIER", true],
  ["a folder with videos to adopt", "family/", "GLACIER", true],
  ["a folder of logs", "logs/", "GLACIER", false],
  ["a class that plays at once", "", "GLACIER_IR", false],
])("doctor judges a rule for archiving: %s", async (_, prefix, storageClass, isNamed) => {
  const transition = `<Transition><Days>90</Days><StorageClass>${storageClass}</StorageClass></Transition>`;
  const lifecycle = `<LifecycleConfiguration><Rule><ID>cold</ID><Status>Enabled</Status><Filter><Prefix>${prefix}</Prefix></Filter>${transition}</Rule></LifecycleConfiguration>`;
  const gallery = await standInGallery(keepsSettings({ lifecycle }));
  for (const Key of ["family/a.mp4", "logs/a.txt"])
    await gallery.store.s3.putObject({ Bucket: gallery.store.bucket, Key, Body: Buffer.from("bytes") });
  expect((await examine(gallery)).lifecycle.detail.includes('"cold" archives videos')).toBe(isNamed);
});

test.each([
  ["where the refusal names KMS", withoutKmsRights, {}, true],
  [
    "on AWS, whose refusal may not",
    ({ method }, next) => (method === "PUT" ? refuse(403, "AccessDenied") : next()),
    AWS,
    true,
  ],
  [
    "nowhere else",
    ({ method }, next) => (method === "PUT" ? refuse(403, "AccessDenied") : next()),
    {},
    false,
  ],
])("the printed policy has the two rights of KMS %s", async (_, quirk, address, hasThem) => {
  const { permissions } = await examine(await standInGallery(quirk), address);
  const rights = JSON.parse(permissions.fixes[0].paste).Statement.flatMap(({ Action }) => Action);
  expect(rights.filter((right) => right.startsWith("kms:"))).toEqual(
    hasThem ? ["kms:GenerateDataKey", "kms:Decrypt"] : [],
  );
});

test("a 403 that is no missing right is given in the store's words, with no policy", async () => {
  const overCap = refuse(403, "AccessDenied", "Cannot download file, download bandwidth cap exceeded.");
  const { permissions } = await examine(
    await standInGallery(({ method, key }, next) => (method === "GET" && key ? overCap : next())),
  );
  expect(permissions).toMatchObject({
    status: "fail",
    detail: expect.stringContaining("bandwidth cap exceeded"),
  });
  expect(JSON.stringify(permissions)).not.toMatch(/Denied:|Statement/);
});
