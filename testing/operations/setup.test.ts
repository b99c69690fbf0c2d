import { expect, test } from "vitest";
import { corsRule, withCorsRule, withLifecycleRule } from "../../src/server/doctor/bucket-rules";
import { s3Error } from "../proxy/faults";
import { ORIGIN as origin, setUp } from "./examine";
import { embeddedGallery } from "./with-gallery";

const statusesOf = (steps) => Object.values(steps).map(({ status }) => status);

test("our CORS rule goes first, and takes nothing from the rules behind it", () => {
  const theirs = {
    AllowedOrigins: ["https://*.test"],
    AllowedMethods: ["GET", "DELETE"],
    ExposeHeaders: ["etag", "x-own"],
  };
  const [ours, ...rest] = withCorsRule([theirs], origin);
  expect(rest).toEqual([theirs]);
  expect(ours.AllowedMethods).toEqual(["GET", "HEAD", "PUT", "DELETE"]);
  expect(ours.ExposeHeaders).toEqual([...corsRule(origin).ExposeHeaders, "x-own"]);
  expect(withCorsRule([ours, theirs], origin)).toBeUndefined();
});

test("our lifecycle rule joins the others once, in the form that they have", () => {
  const theirs = { ID: "logs", Status: "Enabled", Prefix: "logs/", Expiration: { Days: 1 } };
  const rules = withLifecycleRule([theirs], "bucketreel/");
  expect(rules).toMatchObject([theirs, { Prefix: "bucketreel/", Filter: undefined }]);
  expect(withLifecycleRule(rules, "bucketreel/")).toBeUndefined();
});

test("a store with no calls for its configuration is not a failure", async () => {
  expect(statusesOf(await setUp(await embeddedGallery()))).toEqual(["unsupported", "unsupported"]);
});

test("rules that can't be read are not overwritten, and the message says to use other keys", async () => {
  const gallery = await embeddedGallery();
  gallery.proxy.inject(() => s3Error(403, "AccessDenied"));
  const steps = await setUp(gallery);
  expect(Object.values(steps)).toMatchObject(
    Array(2).fill({ status: "failed", message: expect.stringContaining("administrator") }),
  );
  const forRules = gallery.proxy.requests.filter(({ url }) => /\?(cors|lifecycle)/.test(url));
  expect(forRules.map(({ method }) => method)).toEqual(["GET", "GET"]);
});

test("acceleration is turned on only when asked for", async () => {
  const gallery = await embeddedGallery();
  gallery.proxy.inject(({ url }) =>
    /\?(cors|lifecycle|accelerate)/.test(url)
      ? { type: "answer", status: 200, body: "<Configuration/>" }
      : undefined,
  );
  expect(statusesOf(await setUp(gallery))).toEqual(["in-place", "applied"]);
  expect(statusesOf(await setUp(gallery, { accelerate: true }))).toEqual(["in-place", "applied", "applied"]);
  expect(gallery.proxy.requests.at(-1)).toMatchObject({
    method: "PUT",
    url: expect.stringContaining("?accelerate"),
  });
});
