import { createInterface } from "node:readline/promises";
import { type Command, InvalidArgumentError } from "commander";
import type { SetupStep } from "@/server/doctor/setup";
import { originOption } from "../address-options";
import { printable, printError, printJson } from "../terminal/print";

const HELP = `
It keeps the rules that the bucket already has. Run it again for each further address of the gallery.
It needs keys that may configure the bucket, which the gallery's own need not.
With no --origin, the address is PUBLIC_URL.

Examples:
  bucketreel setup --origin https://videos.example.com
  bucketreel setup --origin https://videos.example.com --expire-versions 1 --yes`;

interface Options {
  origin?: string;
  accelerate?: boolean;
  expireVersions?: number;
  yes?: boolean;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command("setup")
    .description("show, then apply, the bucket's CORS and lifecycle rules")
    .addOption(originOption())
    .option("--accelerate", "turn on Transfer Acceleration too (the default with S3_ACCELERATE)")
    .option(
      "--expire-versions <days>",
      "in a versioned bucket, remove what is deleted after this long",
      parseDays,
    )
    .option("-y, --yes", "apply without asking")
    .option("--json", "print the steps as JSON")
    .addHelpText("after", HELP)
    .action(setUp);
}

async function setUp(
  { yes, json, accelerate, expireVersions, ...given }: Options,
  command: Command,
): Promise<void> {
  const { readEnvironment } = await import("../environment");
  const { publicUrlOf } = await import("../launcher/settings");
  const origin =
    given.origin ??
    publicUrlOf(readEnvironment()) ??
    command.error("error: give the gallery's address with --origin, or set PUBLIC_URL");
  const { openBucketServices } = await import("../bucket-services");
  const { applySetup, planSetup } = await import("@/server/doctor/setup");
  const show = (steps: SetupStep[]) =>
    json || console.log(steps.flatMap(describeStep).map(printable).join("\n"));
  const services = await openBucketServices();
  try {
    let steps = await planSetup(services, { origin, accelerate, expireVersions });
    show(steps);
    const needed = steps.filter(({ status }) => status === "needed").map(({ title }) => title);
    if (needed.length > 0 && (yes || (!json && (await confirm(services.config.AWS_S3_BUCKET_NAME))))) {
      steps = await applySetup(steps);
      show(steps.filter(({ title }) => needed.includes(title)));
    } else if (needed.length > 0) printError("Nothing was changed. Add --yes to apply this.");
    if (json) printJson({ steps });
    if (steps.some(({ status }) => status === "needed" || status === "failed")) process.exitCode = 1;
  } finally {
    await services.close();
  }
}

function parseDays(text: string): number {
  if (/^[1-9]\d{0,4}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number of days, from 1 up.");
}

function describeStep(step: SetupStep): string[] {
  const { advice, paste } = step.fix ?? {};
  return [...describeStatus(step), ...(advice ? [advice] : []), ...(paste?.split("\n") ?? [])];
}

function describeStatus({ title, status, configuration, message }: SetupStep): string[] {
  switch (status) {
    case "needed":
    case "offered":
      return [
        `${title}: ${message ?? "will be set to"}`,
        ...JSON.stringify(configuration, null, 2).split("\n"),
        "",
      ];
    case "applied":
      return [`${title}: applied.`];
    case "in-place":
      return [`${title}: already in place.`];
    case "unsupported":
      return [`${title}: this store has no call for it. \`bucketreel doctor\` tells whether that matters.`];
    case "failed":
      return [`${title}: failed. ${message}`];
  }
}

async function confirm(bucket: string): Promise<boolean> {
  if (!process.stdin.isTTY) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  // Ctrl-D rejects the question.
  const answer = await terminal.question(`Apply this to ${bucket}? [y/N] `).catch(() => "");
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}
