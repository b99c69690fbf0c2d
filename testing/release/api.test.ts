import { execFile, execFileSync } from "node:child_process";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { findProgram } from "../../scripts/programs.js";
import { errorTable } from "../../src/api/errors";
import { MiB } from "../../src/api/limits";
import { PASSWORD } from "../api-client";
import { testGallery } from "../test-gallery";
import { routeModules } from "../gallery";
import { makeVideo, sha256 } from "../videos";

const fetchDocument = async () => (await (await testGallery()).call("GET", "/api/openapi.json")).body;

const operationsOf = ({ paths }) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => [`${method.toUpperCase()} ${path}`, operation]),
  );

/** A request's field must stay optional, and an answer's must stay present. */
function promiseOf(path, isRequired) {
  if (path.includes(" answer")) return isRequired ? [`${path} is always there`] : [];
  return isRequired ? [] : [`${path} is optional`];
}

/** One line for each field, at any depth, with its type or its fixed values. */
function fieldsOf(schema, path) {
  const forms = schema.anyOf ?? schema.oneOf;
  if (forms) return forms.flatMap((form) => fieldsOf(form, path));
  if (schema.properties) {
    return Object.entries(schema.properties).flatMap(([name, field]) => [
      ...fieldsOf(field, `${path}.${name}`),
      ...promiseOf(`${path}.${name}`, schema.required?.includes(name)),
    ]);
  }
  if (schema.items) return fieldsOf(schema.items, `${path}[]`);
  const values = schema.enum ?? (schema.const && [schema.const]);
  return values
    ? values.map((value) => `${path} = ${value}`)
    : [schema.type].flat().map((type) => `${path}: ${type}`);
}

test("every route is in the OpenAPI document", async () => {
  const served = Object.values(routeModules).flatMap((module) =>
    Object.values(module).flatMap((each) => each.endpoint ?? []),
  );
  expect(
    operationsOf(await fetchDocument())
      .map(([name]) => name)
      .sort(),
  ).toEqual(served.sort());
});

test("the API has lost no route, field or error code that was released", async () => {
  const lines = operationsOf(await fetchDocument()).flatMap(
    ([name, { parameters, requestBody, responses }]) => [
      ...parameters.flatMap(({ schema, required, ...parameter }) => {
        const path = `${name} ${parameter.in}.${parameter.name}`;
        return [...fieldsOf(schema, path), ...promiseOf(path, required)];
      }),
      ...Object.values(requestBody?.content ?? {}).flatMap(({ schema }) => fieldsOf(schema, `${name} body`)),
      ...Object.values(responses[200].content).flatMap(({ schema }) => fieldsOf(schema, `${name} answer`)),
      name,
    ],
  );
  const errors = Object.entries(errorTable).map(([code, [status]]) => `error ${code}: ${status}`);
  const surface = new Set([...lines, ...errors].sort());
  // Checked before the snapshot, so that updating it can add lines and never drop one.
  const released = (await readFile(new URL("api-surface.txt", import.meta.url), "utf8"))
    .split("\n")
    .filter(Boolean);
  expect(released.filter((line) => !surface.has(line))).toEqual([]);
  await expect(`${[...surface].join("\n")}\n`).toMatchFileSnapshot("api-surface.txt");
});

function canRunTheCommands() {
  if (!["bash", "curl", "jq"].every((name) => findProgram(name))) return false;
  const [, version] = String(execFileSync("curl", ["--version"])).split(" ");
  return version.localeCompare("7.84", "en", { numeric: true }) >= 0;
}

test.runIf(process.env.CI || canRunTheCommands())("the commands of docs/api.md work as written", async () => {
  const gallery = await testGallery();
  const cwd = await mkdtemp(join(tmpdir(), "bucketreel-curl-"));
  onTestFinished(() => rm(cwd, { recursive: true }));
  const video = await makeVideo(join(cwd, "my video.mp4"), 11 * MiB);
  const page = await readFile(new URL("../../docs/api.md", import.meta.url), "utf8");
  const script = [...page.matchAll(/```sh\n(.*?)```/gs)].map(([, commands]) => commands).join("");

  const env = {
    PATH: process.env.PATH,
    GALLERY: gallery.url,
    GALLERY_PASSWORD: PASSWORD,
    FILE: video.path,
  };
  await promisify(execFile)("bash", ["-euo", "pipefail", "-c", script], { cwd, env });
  const listed = await gallery.list();
  expect(listed.map(({ name }) => name)).toEqual(["film.mp4", "clip.mp4"]);
  expect(await sha256((await fetch(listed[1].url)).body)).toBe(video.sha256);
  expect(await sha256(join(cwd, "newest.mp4"))).toBe(video.sha256);
});
