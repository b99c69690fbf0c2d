import { expect } from "vitest";
import { test } from "./with-gallery";

const PUBLIC_URL = "https://videos.test";

test("doctor checks for PUBLIC_URL, unless --origin names another address", async ({ sandbox }) => {
  const report = async (...flags) =>
    (await sandbox.run(["doctor", ...flags], { env: { PUBLIC_URL } })).stdout;
  expect(await report()).toContain(`Pages at ${PUBLIC_URL} may upload`);
  expect(await report("--origin", "https://second.test")).toContain(
    "Pages at https://second.test may upload",
  );
});

test("setup takes its address from PUBLIC_URL, and with neither says how to give one", async ({
  gallery,
  sandbox,
}) => {
  const noRules = { type: "answer", status: 200, body: "<CORSConfiguration/>" };
  gallery.proxy.inject(({ method, url }) =>
    method === "OPTIONS" ? { ...noRules, cors: false } : url.includes("?cors") ? noRules : undefined,
  );
  const { stdout } = await sandbox.run(["setup", "--json"], { env: { ...gallery.env, PUBLIC_URL } });
  expect(JSON.parse(stdout).steps[0].configuration).toMatchObject([{ AllowedOrigins: [PUBLIC_URL] }]);
  expect(await sandbox.run(["setup"])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/--origin.*PUBLIC_URL/),
  });
});
