import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import {
  AbortMultipartUploadCommand,
  CreateBucketCommand,
  DeleteBucketCommand,
  DeleteObjectCommand,
  ListMultipartUploadsCommand,
  paginateListObjectsV2,
  PutBucketCorsCommand,
  S3,
} from "@aws-sdk/client-s3";
import { build } from "esbuild";
import { startLocalStore } from "../src/local-store/server";
import { freePort } from "./free-port";
import { createGarageBucket } from "./store-admin";

process.env.AWS_EC2_METADATA_DISABLED = "true";
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";

const host = "127.0.0.1";

/** Which server the tests run on. Each of scripts/*-s3 gives its own name. */
export const storeKind = process.env.TEST_S3_ENDPOINT ? process.env.TEST_S3_KIND || "s3" : "embedded";

/** A fresh bucket: on the server that TEST_S3_* names, or else in an embedded store. */
export async function openStore() {
  const {
    TEST_S3_ENDPOINT: endpoint,
    TEST_S3_ACCESS_KEY_ID: accessKeyId,
    TEST_S3_SECRET_ACCESS_KEY: secretAccessKey,
  } = process.env;
  if (!endpoint) return openEmbeddedStore();
  if (!accessKeyId || !secretAccessKey) {
    throw new Error("TEST_S3_ENDPOINT needs TEST_S3_ACCESS_KEY_ID and TEST_S3_SECRET_ACCESS_KEY too.");
  }

  const bucket = `bucketreel-test-${randomBytes(8).toString("hex")}`;
  const settings = { bucket, region: "us-east-1", accessKeyId, secretAccessKey };
  const store = connect(storeKind, endpoint, settings, (s3) => removeBucket(s3, bucket));
  const rule = {
    AllowedOrigins: ["*"],
    AllowedMethods: ["GET", "HEAD", "PUT"],
    AllowedHeaders: ["*"],
    ExposeHeaders: ["ETag", "Content-Range", "Content-Length", "Accept-Ranges"],
    MaxAgeSeconds: 3600,
  };
  if (storeKind === "garage") await createGarageBucket(settings);
  else await store.s3.send(new CreateBucketCommand({ Bucket: bucket }));
  // MinIO has no call for this, and allows every origin.
  if (storeKind === "minio") return store;
  await store.s3.send(new PutBucketCorsCommand({ Bucket: bucket, CORSConfiguration: { CORSRules: [rule] } }));
  return store;
}

/** An embedded store in this process. Without `dir` it gets a temporary folder, which `close` removes. */
export async function openEmbeddedStore({ dir = "" } = {}) {
  const folder = dir || (await mkdtemp(join(tmpdir(), "bucketreel-store-")));
  const server = await startLocalStore({ dir: folder, port: 0, host });
  const store = connect("embedded", `http://${host}:${server.port}`, server, async () => {
    await server.close();
    if (!dir) await rm(folder, { recursive: true, force: true });
  });
  return { ...store, dir: folder, port: server.port };
}

/** An embedded store in a process of its own. `dir` is the caller's, and outlives both `kill` and `close`. */
export async function spawnStore({ dir, port = 0 }) {
  const scratch = await mkdtemp(join(tmpdir(), "bucketreel-store-program-"));
  try {
    const program = join(scratch, "store.cjs");
    await writeFile(program, await (bundle ??= bundleStore()));
    const child = spawn(
      process.execPath,
      [program, JSON.stringify({ dir, port: port || (await freePort()), host })],
      {
        stdio: ["ignore", "inherit", "inherit", "ipc"],
      },
    );
    const exited = once(child, "exit");
    const [started] = await Promise.race([
      once(child, "message"),
      exited.then(([code]) => [{ error: `The store exited with code ${code}.` }]),
    ]);
    const kill = async () => {
      child.kill("SIGKILL");
      await exited;
    };
    if (started.error) {
      await kill();
      throw new Error(started.error);
    }
    const store = connect("embedded", `http://${host}:${started.port}`, started, kill);
    return { ...store, dir, port: started.port, pid: child.pid, kill };
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

let bundle;

async function bundleStore() {
  const contents = `
    import { startLocalStore } from "./server";
    process.on("disconnect", () => process.exit());
    startLocalStore(JSON.parse(process.argv[2])).then(
      (store) => process.send(store),
      (error) => process.send({ error: error.message }),
    );`;
  const resolveDir = fileURLToPath(new URL("../src/local-store", import.meta.url));
  const { outputFiles } = await build({
    stdin: { contents, resolveDir },
    bundle: true,
    platform: "node",
    write: false,
  });
  return outputFiles[0].contents;
}

function connect(kind, endpoint, { bucket, region, accessKeyId, secretAccessKey }, release) {
  // S3 is an S3Client that also has a method for each call.
  const s3 = new S3({
    endpoint,
    region,
    credentials: { accessKeyId, secretAccessKey },
    forcePathStyle: true,
    requestChecksumCalculation: "WHEN_REQUIRED",
    responseChecksumValidation: "WHEN_REQUIRED",
  });
  const env = {
    AWS_S3_BUCKET_NAME: bucket,
    AWS_REGION: region,
    AWS_ACCESS_KEY_ID: accessKeyId,
    AWS_SECRET_ACCESS_KEY: secretAccessKey,
    AWS_ENDPOINT_URL_S3: endpoint,
  };
  let closing;
  const close = () => (closing ??= release(s3).finally(() => s3.destroy()));
  return { kind, endpoint, bucket, region, accessKeyId, secretAccessKey, s3, env, close };
}

async function removeBucket(s3, Bucket) {
  const { Uploads = [] } = await s3.send(new ListMultipartUploadsCommand({ Bucket }));
  await Promise.allSettled(
    Uploads.map(({ Key, UploadId }) => s3.send(new AbortMultipartUploadCommand({ Bucket, Key, UploadId }))),
  );
  for await (const { Contents = [] } of paginateListObjectsV2({ client: s3 }, { Bucket })) {
    await Promise.allSettled(Contents.map(({ Key }) => s3.send(new DeleteObjectCommand({ Bucket, Key }))));
  }
  // This only gives back space, so a straggling upload must not fail the test that is ending.
  await s3.send(new DeleteBucketCommand({ Bucket })).catch(() => {});
}
