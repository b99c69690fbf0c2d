// These need a real store's calls for its settings, and so run only where TEST_S3_* names one.
import { expect, test } from "vitest";
import { examine, setUp } from "../operations/examine";
import { storeKind } from "../store";
import { testGallery } from "../test-gallery";

const on = (...kinds) => test.runIf(kinds.includes(storeKind));

on(
  "ceph",
  "garage",
  "seaweedfs",
)("setup keeps the rules that the bucket has", async () => {
  const gallery = await testGallery();
  const { s3, bucket: Bucket } = gallery.store;
  const theirs = { AllowedOrigins: ["https://other.test"], AllowedMethods: ["GET"] };
  await s3.putBucketCors({ Bucket, CORSConfiguration: { CORSRules: [theirs] } });
  await setUp(gallery, { origin: "https://second.test" }, { settings: { S3_PREFIX: "second/" } });
  const read = async () => [
    ...(await s3.getBucketCors({ Bucket })).CORSRules,
    ...(await s3.getBucketLifecycleConfiguration({ Bucket })).Rules,
  ];
  const before = await read();
  expect(before).toContainEqual(expect.objectContaining(theirs));

  expect(await setUp(gallery)).toMatchObject({
    cors: { status: "applied" },
    lifecycle: { status: "applied" },
  });
  expect(await read()).toEqual(expect.arrayContaining(before));
  expect(await examine(gallery)).toMatchObject({ failed: [], lifecycle: { status: "pass" } });
});

on(
  "ceph",
  "minio",
  "seaweedfs",
)("a versioned bucket is named, and takes the rule that expires old versions", async () => {
  const gallery = await testGallery();
  const { s3, bucket: Bucket } = gallery.store;
  expect((await examine(gallery)).versions.status).toBe("pass");
  await s3.putBucketVersioning({ Bucket, VersioningConfiguration: { Status: "Enabled" } });
  expect((await examine(gallery)).versions.status).toBe("warn");
  expect((await setUp(gallery, { expireVersions: 1 })).lifecycle.status).toBe("applied");
  expect(await examine(gallery)).toMatchObject({
    versions: { status: "pass" },
    lifecycle: { status: "pass" },
  });
});

on("minio")("MinIO is known behind a proxy that changes the Server header", async () => {
  const gallery = await testGallery();
  const response = (answer) => ({ ...answer, headers: { ...answer.headers, server: "nginx" } });
  gallery.proxy.inject(() => ({ type: "rewrite", response }));
  expect((await examine(gallery)).lifecycle.status).toBe("pass");
  expect((await setUp(gallery)).lifecycle.status).toBe("in-place");
});
