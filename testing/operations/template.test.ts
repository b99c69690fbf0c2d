import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CompositeEngine, TemplateContent } from "@aws/cloudformation-validate";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { endpoints } from "../../src/api/endpoints";
import { corsRule, lifecycleRule } from "../../src/server/doctor/bucket-rules";
import { iamPolicy } from "../../src/server/doctor/permissions";
import { projectRoot } from "../app-process";
import { awsSigner, cdnSettings } from "./settings";

const read = (...path) => readFileSync(join(projectRoot, ...path), "utf8");
const BUCKET = "arn:aws:s3:::my-videos";

// With its tags ignored, `!Ref X` reads as "X" and `!Sub "${X}"` as "${X}".
const source = read("deploy/bucketreel.yaml");
const filled = source.replaceAll("${Bucket.Arn}", BUCKET).replaceAll("${Prefix}", "bucketreel/");
const { Resources, Conditions } = parse(filled, { logLevel: "error" });
const { Statement } = Resources.GalleryPolicy.Properties.PolicyDocument;

const anywhere = `${BUCKET}/*`;
const underPrefix = `${BUCKET}/bucketreel/*`;
const SETUP_ONLY = [];

/** The right that each call needs, by AWS's documentation. A call that is missing here fails the test. */
const rights = {
  ListObjectsV2: ["s3:ListBucket", BUCKET],
  ListMultipartUploads: ["s3:ListBucketMultipartUploads", BUCKET],
  GetBucketLifecycleConfiguration: ["s3:GetLifecycleConfiguration", BUCKET],
  GetBucketAccelerateConfiguration: ["s3:GetAccelerateConfiguration", BUCKET],
  GetBucketVersioning: ["s3:GetBucketVersioning", BUCKET],
  GetObject: ["s3:GetObject", anywhere],
  PutObject: ["s3:PutObject", underPrefix],
  DeleteObject: ["s3:DeleteObject", underPrefix],
  CreateMultipartUpload: ["s3:PutObject", underPrefix],
  CompleteMultipartUpload: ["s3:PutObject", underPrefix],
  ListParts: ["s3:ListMultipartUploadParts", underPrefix],
  AbortMultipartUpload: ["s3:AbortMultipartUpload", underPrefix],
  GetBucketCors: SETUP_ONLY,
  PutBucketCors: SETUP_ONLY,
  PutBucketLifecycleConfiguration: SETUP_ONLY,
  PutBucketAccelerateConfiguration: SETUP_ONLY,
};

test("the policy grants what the code's S3 calls need, and nothing more", () => {
  const code = readdirSync(join(projectRoot, "src/server/storage"), { recursive: true })
    .filter((file) => /(?<!\.test)\.ts$/.test(file))
    .map((file) => read("src/server/storage", file));
  const calls = new Set([...code.join().matchAll(/\b([A-Z]\w+)Command\b/g)].map(([, name]) => name));
  expect([...calls].sort()).toEqual(Object.keys(rights).sort());

  const needed = [...calls].map((call) => rights[call].join(" on ")).filter(Boolean);
  const granted = Statement.flatMap(({ Action, Resource }) =>
    Action.map((action) => `${action} on ${Resource}`),
  );
  expect(new Set(granted)).toEqual(new Set(needed));
});

test("the template has the policy and the rules that doctor and setup give", () => {
  const { CorsConfiguration, LifecycleConfiguration } = Resources.Bucket.Properties;
  const { AllowedMethods, AllowedHeaders, ExposeHeaders, MaxAgeSeconds } = corsRule("");
  const { ID, AbortIncompleteMultipartUpload } = lifecycleRule("bucketreel/");

  expect(Statement).toEqual(
    iamPolicy({ AWS_S3_BUCKET_NAME: "my-videos", S3_PREFIX: "bucketreel/" }).Statement,
  );
  expect(CorsConfiguration.CorsRules).toMatchObject([
    { AllowedMethods, AllowedHeaders, ExposedHeaders: ExposeHeaders, MaxAge: MaxAgeSeconds },
  ]);
  expect(LifecycleConfiguration.Rules).toMatchObject([{ Id: ID, AbortIncompleteMultipartUpload }]);
});

test("the distribution wants a signature, and passes on the whole query that the gallery signs", async () => {
  const url = await awsSigner(cdnSettings)
    .reader("app")
    .sign("a", { type: "video/mp4", disposition: "attachment" });
  const signed = [...new URL(url).searchParams.keys()].filter((name) => name.startsWith("response-"));
  const { QueryStringsConfig } =
    Resources.CachePolicy.Properties.CachePolicyConfig.ParametersInCacheKeyAndForwardedToOrigin;

  expect(new Set(QueryStringsConfig.QueryStrings)).toEqual(new Set(signed));
  expect(Resources.Distribution.Properties.DistributionConfig.DefaultCacheBehavior).toMatchObject({
    TrustedKeyGroups: ["KeyGroup"],
    CachePolicyId: "CachePolicy",
    ResponseHeadersPolicyId: "HeadersPolicy",
  });
});

test("AWS's validator finds no fault in the template, and does in one that is misspelt", () => {
  const engine = new CompositeEngine();
  onTestFinished(() => engine.free());
  const faultsOf = (text) =>
    engine
      .validateTemplate(new TemplateContent(text))
      .diagnostics.filter(({ severity }) => /fatal|error/i.test(severity))
      .map(({ message }) => message);
  expect(faultsOf(source)).toEqual([]);
  expect(faultsOf(source.replace("ExposedHeaders:", "ExposeHeaders:"))).not.toEqual([]);
  expect(faultsOf(source.replace("!Ref KeyGroup", "!Ref KeyGroups"))).not.toEqual([]);
});

test("either of CloudFront's two keys keeps the distribution, so that one can be replaced while the other signs", () => {
  expect(Conditions.WithCdn).toEqual(["WithFirstKey", "WithSecondKey"]);
  const keys = Resources.KeyGroup.Properties.KeyGroupConfig.Items.map(([condition, name]) => {
    expect(Resources[name].Condition).toBe(condition);
    return Resources[name].Properties.PublicKeyConfig;
  });
  for (const field of ["Name", "CallerReference", "EncodedKey"])
    expect(keys[0][field]).not.toBe(keys[1][field]);
});

test("Vercel's cron calls the sweep once a day, which is all that its free plan allows", () => {
  const [{ path, schedule }] = JSON.parse(read("vercel.json")).crons;
  expect(endpoints[`GET ${path}`].needs).toBe("sweep");
  expect(schedule).toMatch(/^\d+ \d+ \* \* \*$/);
});
