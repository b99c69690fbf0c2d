import { expect } from "vitest";
import { runChecks } from "../../src/server/doctor/doctor";
import { applySetup, planSetup } from "../../src/server/doctor/setup";
import { parseConfig } from "../../src/server/settings/config";
import { quietServices } from "./settings";

export const ORIGIN = "https://videos.test";

/**
 * `elsewhere` answers for every host but loopback, so that no request can leave this machine. With `namedAs`, the
 * settings say that the store is at that address, though every call still goes to the gallery's own.
 */
function patientOf(
  gallery,
  { settings = {}, config = {}, namedAs, elsewhere = () => Promise.reject(new Error()) },
) {
  const services = quietServices({ ...parseConfig({ ...gallery.env, ...settings }), ...config });
  const names = namedAs && { AWS_ENDPOINT_URL_S3: namedAs, S3_PUBLIC_ENDPOINT: [gallery.proxy.url] };
  const send = (url, init) =>
    new URL(url).hostname === "127.0.0.1" ? fetch(url, init) : elsewhere(new URL(url), init);
  return { patient: { ...services, config: { ...services.config, ...names } }, send };
}

/** Gives doctor's checks by their ids, and the ids of those that `failed`. */
export async function examine(gallery, options = {}) {
  const { patient, send } = patientOf(gallery, options);
  const { ok, checks } = await runChecks(patient, new URL(ORIGIN), send);
  const failed = checks.filter(({ status }) => status === "fail").map(({ id }) => id);
  expect(ok).toBe(failed.length === 0);
  return { failed, ...Object.fromEntries(checks.map((check) => [check.id, check])) };
}

/** Gives setup's steps by their ids, as `--yes` leaves them. */
export async function setUp(gallery, wishes = {}, options = {}) {
  const { patient, send } = patientOf(gallery, options);
  const steps = await applySetup(await planSetup(patient, { origin: ORIGIN, ...wishes }, send));
  return Object.fromEntries(steps.map((step) => [step.id, step]));
}
