import { describe, expect, test } from "vitest";
import { corsRule } from "../../src/server/doctor/bucket-rules";
import { s3Error } from "../proxy/faults";
import { keepsSettings } from "../stand-in/quirks";
import { standInGallery } from "../stand-in/with-gallery";
import { examine, ORIGIN } from "./examine";
import { cdnSettings } from "./settings";
import { embeddedGallery } from "./with-gallery";

const withHeaders = (headers) => ({
  type: "rewrite",
  response: (answer) => ({ ...answer, headers: { ...answer.headers, ...headers } }),
});

test("a store that only this machine reaches is a warning for a gallery that others open", async () => {
  const gallery = await embeddedGallery();
  expect((await examine(gallery)).addresses).toMatchObject({
    status: "warn",
    fixes: [{ advice: expect.stringContaining("S3_PUBLIC_ENDPOINT") }],
  });
  const served = await examine(gallery, { config: { embeddedStore: { appPort: 3000 } } });
  expect(served.addresses).toMatchObject({ status: "pass", detail: `Links begin with ${ORIGIN}.` });
});

test("a proxy that serves HTTPS without saying so is a warning", async () => {
  const gallery = await embeddedGallery();
  const origin = gallery.url.replace("http:", "https:");
  async function statusWith(headers) {
    const { body } = await gallery.call("POST", "/api/checks", {}, { headers: { origin, ...headers } });
    return body.checks.find(({ id }) => id === "addresses").status;
  }
  expect([await statusWith({}), await statusWith({ "x-forwarded-proto": "https" })]).toEqual([
    "warn",
    "pass",
  ]);
});

test("so is one that hides PUBLIC_URL, where the embedded store's address rests on that", async () => {
  const gallery = await embeddedGallery({ PUBLIC_URL: "https://videos.test" });
  gallery.services.config.embeddedStore = { appPort: Number(new URL(gallery.url).port) };
  async function statusWith(headers) {
    const { body } = await gallery.call(
      "POST",
      "/api/checks",
      {},
      { headers: { origin: "https://videos.test", ...headers } },
    );
    return body.checks.find(({ id }) => id === "addresses").status;
  }
  expect([await statusWith({}), await statusWith({ "x-forwarded-proto": "https" })]).toEqual([
    "warn",
    "pass",
  ]);
});

test("the embedded store passes, is left as it was, and no secret is in the report", async () => {
  const gallery = await embeddedGallery();
  const { body } = await gallery.call("POST", "/api/checks");
  const statuses = Object.fromEntries(body.checks.map(({ id, status }) => [id, status]));

  expect(body.ok).toBe(true);
  expect(statuses).toMatchObject({
    permissions: "pass",
    "round-trip": "pass",
    lifecycle: "skip",
    sweep: "warn",
  });
  expect(await gallery.keys()).toEqual([]);
  expect(
    (await gallery.store.s3.listMultipartUploads({ Bucket: gallery.store.bucket })).Uploads,
  ).toBeUndefined();
  expect(JSON.stringify(body)).not.toMatch(new RegExp(`Signature=|${gallery.store.secretAccessKey}`));
});

test.each([
  ["AWS_ACCESS_KEY_ID", "credentials"],
  ["AWS_SECRET_ACCESS_KEY", "credentials"],
  ["AWS_S3_BUCKET_NAME", "region"],
  ["AWS_REGION", "region"],
])("a wrong %s fails one check, whose fix names it", async (name, id) => {
  const report = await examine(await embeddedGallery(), { settings: { [name]: "mistaken" } });
  expect(report.failed).toEqual([id]);
  expect(report[id].fixes[0].advice).toContain(name);
});

test("a bucket in another region gives the setting to paste", async () => {
  const gallery = await embeddedGallery();
  gallery.proxy.inject(() => ({
    ...s3Error(301, "PermanentRedirect"),
    headers: { "x-amz-bucket-region": "eu-west-3" },
  }));
  expect((await examine(gallery)).region.fixes[0].paste).toBe("AWS_REGION=eu-west-3");
});

test("a store that does not answer is named", async () => {
  const gallery = await embeddedGallery();
  gallery.proxy.inject(() => ({ type: "drop-answer" }));
  expect((await examine(gallery)).region.detail).toBe(`${gallery.proxy.url} does not answer.`);
});

test.each([
  ["s3:ListBucket", /^GET .*list-type/],
  ["s3:PutObject", /^(PUT|POST) /],
  ["s3:GetObject", /^GET .*x-id=GetObject/],
  ["s3:DeleteObject", /x-id=DeleteObject/],
  ["s3:ListBucketMultipartUploads", /^GET .*[?&]uploads/],
  ["s3:ListMultipartUploadParts", /^GET .*uploadId/],
  ["s3:AbortMultipartUpload", /^DELETE .*uploadId/],
])("a missing %s is named, with the policy to paste", async (action, pattern) => {
  const gallery = await embeddedGallery();
  gallery.proxy.inject(({ method, url }) =>
    pattern.test(`${method} ${url}`) ? s3Error(403, "AccessDenied") : undefined,
  );
  const { permissions } = await examine(gallery);
  expect(permissions).toMatchObject({ status: "fail", detail: `Denied: ${action}.` });
  expect(permissions.fixes[0].paste).toContain(`"${action}"`);
});

test.each([
  [
    "refuses preflights",
    ({ method }) => (method === "OPTIONS" ? { ...s3Error(403, "AccessForbidden"), cors: false } : undefined),
  ],
  ["allows another origin", () => withHeaders({ "access-control-allow-origin": "https://other.test" })],
  ["does not allow Content-MD5", () => withHeaders({ "access-control-allow-headers": "content-type" })],
  ["hides the ETag", () => withHeaders({ "access-control-expose-headers": "Content-Range" })],
])("a bucket that %s fails CORS, with the rule to paste", async (_, rule) => {
  const settings = {
    cors: "<CORSConfiguration><CORSRule><AllowedMethod>GET</AllowedMethod></CORSRule></CORSConfiguration>",
  };
  const gallery = await standInGallery(keepsSettings(settings));
  gallery.proxy.inject(rule);
  const { failed, cors } = await examine(gallery);
  expect(failed).toEqual(["cors"]);
  expect(cors.fixes[0].paste).toBe(`bucketreel setup --origin ${ORIGIN}`);
  expect(JSON.parse(cors.fixes[1].paste)).toEqual([corsRule(ORIGIN)]);
});

test.each([
  [5, "warn"],
  [20, "fail"],
])("a clock that is %i minutes behind gives a %s", async (minutes, status) => {
  const gallery = await embeddedGallery();
  const date = new Date(Date.now() + minutes * 60_000).toUTCString();
  gallery.proxy.inject(({ url }) => (url.includes("X-Amz-Signature") ? withHeaders({ date }) : undefined));
  expect((await examine(gallery)).clock).toMatchObject({ status, detail: expect.stringContaining("behind") });
});

test("a store on plain HTTP fails for a gallery on HTTPS", async () => {
  const report = await examine(await embeddedGallery(), {
    settings: { S3_PUBLIC_ENDPOINT: "http://store.test" },
  });
  expect(report.failed).toEqual(["round-trip"]);
});

test.each([
  ["no rule", "", "warn"],
  [
    "a rule for another folder",
    "<Prefix>logs/</Prefix><AbortIncompleteMultipartUpload><DaysAfterInitiation>30</DaysAfterInitiation></AbortIncompleteMultipartUpload>",
    "warn",
  ],
  [
    "a rule that deletes videos",
    "<Expiration><Days>90</Days></Expiration><AbortIncompleteMultipartUpload><DaysAfterInitiation>30</DaysAfterInitiation></AbortIncompleteMultipartUpload>",
    "warn",
  ],
  [
    "a rule for the whole bucket",
    "<AbortIncompleteMultipartUpload><DaysAfterInitiation>7</DaysAfterInitiation></AbortIncompleteMultipartUpload>",
    "pass",
  ],
])("the lifecycle check judges %s", async (_, rule, status) => {
  const gallery = await embeddedGallery();
  const body = `<LifecycleConfiguration><Rule><Status>Enabled</Status>${rule}</Rule></LifecycleConfiguration>`;
  const answer = rule ? { type: "answer", status: 200, body } : s3Error(404, "NoSuchLifecycleConfiguration");
  gallery.proxy.inject(({ url }) => (url.includes("?lifecycle") ? answer : undefined));
  expect(await examine(gallery)).toMatchObject({ failed: [], lifecycle: { status } });
});

test("acceleration that does not work is only a warning", async () => {
  const gallery = await embeddedGallery();
  const through = (status) =>
    examine(gallery, {
      config: { S3_ACCELERATE: true },
      elsewhere: async () => new Response("", { status }),
    });
  expect(await through(200)).toMatchObject({ failed: [], acceleration: { status: "pass" } });
  expect(await through(400)).toMatchObject({ failed: [], acceleration: { status: "warn" } });
});

describe("a CDN", () => {
  const cdn =
    (gallery, { open, dropsQuery, noCors, unknownKey }) =>
    async ({ pathname, searchParams }, init) => {
      if (unknownKey) return new Response("<Code>InvalidKey</Code>", { status: 403 });
      if (!searchParams.has("Signature")) return new Response("", { status: open ? 200 : 403 });
      const query = !dropsQuery && {
        type: searchParams.get("response-content-type"),
        disposition: searchParams.get("response-content-disposition"),
      };
      const url = await gallery.services.signer
        .reader("app")
        .sign(pathname.slice(1), query || { type: "application/octet-stream" });
      const answer = await fetch(url, init);
      const headers = new Headers(answer.headers);
      headers.set("access-control-expose-headers", noCors ? "" : "Content-Range");
      return new Response(answer.body, { status: answer.status, headers });
    };

  test.each([
    ["is set up well passes", {}, "pass", /refuses others/],
    ["does not know the key fails", { unknownKey: true }, "fail", /CLOUDFRONT_KEY_PAIR_ID/],
    ["serves anyone fails", { open: true }, "fail", /restrict viewer access/],
    ["drops the query fails", { dropsQuery: true }, "fail", /response-content-type/],
    ["lacks CORS fails", { noCors: true }, "fail", /Content-Range/],
  ])("that %s", async (_, flaws, status, words) => {
    const gallery = await embeddedGallery();
    const report = await examine(gallery, { settings: cdnSettings, elsewhere: cdn(gallery, flaws) });
    expect(report.cdn.status).toBe(status);
    expect(JSON.stringify(report.cdn)).toMatch(words);
  });
});
