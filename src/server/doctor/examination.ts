import { randomBytes } from "node:crypto";
import type { Check, Fix } from "@/api/schemas/operations";
import type { Context } from "../access/context";
import type { BucketSettings } from "../storage/bucket-settings";

/** The gallery that is examined. */
export interface Patient extends Pick<Context, "bucket" | "layout" | "config" | "signer" | "log"> {
  bucketSettings: BucketSettings;
}

/** What every check is given. */
export interface Examination extends Patient {
  /** The gallery's address, as browsers have it. */
  origin: URL;
  /** The proxy in front does not tell the app that it was reached at `origin`. */
  isAddressHidden?: boolean;
  /** For the requests that stand in for a browser's. */
  fetch: typeof fetch;
  /** The one object that this examination writes, and deletes at its end. */
  probeKey: string;
}

export function beginExamination(patient: Patient, origin: URL, send: typeof fetch): Examination {
  // A key of its own, so that neither another examination nor a CDN's cache can answer for this one.
  const probeKey = `${patient.layout.probe}-${randomBytes(8).toString("hex")}`;
  // Which address of the embedded store a browser gets depends on how it came, so only it can try that one.
  const { embeddedStore } = patient.config;
  const config = embeddedStore ? { ...patient.config, S3_PUBLIC_ENDPOINT: undefined } : patient.config;
  return { ...patient, config, signer: patient.signer.under(config), origin, probeKey, fetch: send };
}

export type Finding = Pick<Check, "status" | "detail" | "fixes">;

export const pass = (detail: string): Finding => ({ status: "pass", detail, fixes: [] });
export const skip = (detail: string): Finding => ({ status: "skip", detail, fixes: [] });
export const warn = (detail: string, ...fixes: Fix[]): Finding => ({ status: "warn", detail, fixes });
export const fail = (detail: string, ...fixes: Fix[]): Finding => ({ status: "fail", detail, fixes });

export const asJson = (value: unknown) => JSON.stringify(value, null, 2);

/** Which keys may change a bucket's settings. */
export const ADMIN_KEYS = "an administrator's keys (on Cloudflare R2, a token with Admin Read & Write)";

export function runSetup({ origin }: Examination, flags = ""): Fix {
  return {
    advice: `Run this, with ${ADMIN_KEYS}:`,
    paste: `bucketreel setup --origin ${origin.origin} ${flags}`.trim(),
  };
}
