import type { Command } from "commander";
import { archivedNotice } from "@/api/archived-notice";
import { plural } from "@/api/units";
import { printJson } from "../terminal/print";

const HELP = `
It talks to the bucket, with the settings of the environment or .env.local. It never
copies, changes or deletes the files that it finds, and it is safe to repeat.

Examples:
  bucketreel scan
  bucketreel scan --dry-run --json`;

interface Options {
  dryRun?: boolean;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command("scan")
    .description("add the videos that other tools put in the bucket, and drop those that are gone")
    .option("--dry-run", "only count what would change")
    .option("--json", "print the counts, as JSON")
    .addHelpText("after", HELP)
    .action(async ({ dryRun = false, json }: Options) => {
      const { added, archived, dropped } = await scanBucket(dryRun);
      if (json) return printJson({ added, archived, dropped, dryRun });
      const videos = plural(added, "video");
      const gone = dropped.toLocaleString("en");
      console.log(
        dryRun
          ? `Would add ${videos} and drop ${gone}.`
          : `Added ${videos} and dropped ${gone}.${archivedNotice(archived)}`,
      );
    });
}

async function scanBucket(dryRun: boolean) {
  const { openBucketServices } = await import("../bucket-services");
  const { scanStep } = await import("@/server/adoption/scan");
  const showProgress = (text: string) => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);

  const services = await openBucketServices();
  const total = { added: 0, archived: 0, dropped: 0 };
  try {
    let cursor: string | undefined;
    do {
      showProgress(`Scanning: ${total.added} new, ${total.dropped} gone`);
      const step = await scanStep(services, { cursor, dryRun });
      total.added += step.added;
      total.archived += step.archived;
      total.dropped += step.dropped;
      cursor = step.nextCursor ?? undefined;
    } while (cursor);
    showProgress("Saving the index");
    if (!dryRun) await services.index.save();
    return total;
  } finally {
    showProgress("");
    await services.close();
  }
}
