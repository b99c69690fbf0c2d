import { s3Error } from "../testing/proxy/faults";
import { findViolations } from "./axe";
import { expect, open, test } from "./fixtures";

const section = (page, name) => page.getByRole("region", { name });
const check = (page, name) => section(page, "Checks").getByRole("listitem", { name, exact: true });
const expectStatus = (page, name, status) =>
  expect(check(page, name).getByRole("img", { name: status })).toBeVisible();

test("the settings page shows the checks, what is stored and how fast it came", async ({
  signedIn: owner,
  site,
}) => {
  const id = await site.upload("slow.mp4", Buffer.alloc(2_000_000));
  await site.ask("POST", `/api/files/${id}/measurements`, {
    transfer: { bytes: 2_000_000, seconds: 32, retries: 0 },
  });
  await open(owner, `${site.url}/settings`);

  await expect(section(owner, "Checks")).toContainText("The bucket is ready");
  await expectStatus(owner, "Upload from this browser", "Passed");
  await expectStatus(owner, "Daily sweep", "Warning");
  await expect(section(owner, "Storage")).toContainText("2.0 MB");
  await expect(section(owner, "Upload speeds").getByRole("listitem")).toHaveText([
    "slow.mp4: 2.0 MB at 0.5 Mbit/s",
  ]);
  await expect(section(owner, "Streaming copies")).toContainText("No transcoder is running");
  expect(await findViolations(owner)).toEqual([]);
});

test("the settings page gives the CORS rule to copy, and passes once it is in place", async ({
  signedIn: owner,
  site,
}) => {
  site.proxy.inject(({ method }) =>
    method === "OPTIONS" ? { ...s3Error(403, "AccessForbidden"), cors: false } : undefined,
  );
  await owner.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await open(owner, `${site.url}/settings`);

  await expectStatus(owner, "Upload from this browser", "Failed");
  await check(owner, "CORS").getByRole("button", { name: "Copy" }).last().click();
  await expect.poll(() => owner.evaluate(() => navigator.clipboard.readText())).toContain("AllowedOrigins");
  const copied = await owner.evaluate(() => navigator.clipboard.readText());
  expect(JSON.parse(copied)).toMatchObject([{ AllowedOrigins: [site.url] }]);

  site.proxy.inject(undefined);
  await owner.getByRole("button", { name: "Check again" }).click();
  await expect(section(owner, "Checks")).toContainText("The bucket is ready");
});

test("the settings page does not say ready while this browser's upload is unsigned or goes astray", async ({
  signedIn: owner,
  site,
}) => {
  const isFromBrowser = ({ headers }) => headers["user-agent"]?.startsWith("Mozilla");
  site.proxy.inject((request) => (isFromBrowser(request) ? { type: "answer", status: 200 } : undefined));
  await open(owner, `${site.url}/settings`);
  await expect(check(owner, "Upload from this browser")).toContainText("it is not the store");
  await expect(section(owner, "Checks")).toContainText("1 check failed");

  site.front.inject(({ url }) => (url === "/api/link-probe" ? { type: "answer", status: 502 } : undefined));
  await owner.getByRole("button", { name: "Check again" }).click();
  await expect(check(owner, "Upload from this browser")).toContainText("No test upload was signed");
  await expect(section(owner, "Checks")).toContainText("1 check failed");
});

test.describe("in a public gallery", () => {
  test.use({ settings: { GALLERY_PUBLIC: "true" } });

  test("the settings page is still the owner's alone", async ({ stranger, site }) => {
    await stranger.goto(`${site.url}/settings`);
    await expect(stranger).toHaveURL(/\/sign-in/);
  });
});
