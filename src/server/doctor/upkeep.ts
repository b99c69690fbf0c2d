import { randomBytes } from "node:crypto";
import { readSweepState } from "../records/sweep-state";
import { isOlder } from "../upkeep/retention";
import { type Examination, type Finding, pass, warn } from "./examination";

/** A daily cron may run at any time in its hour, and miss a day. */
const OVERDUE_DAYS = 3;

export async function checkSweep(exam: Examination, now = new Date()): Promise<Finding> {
  const state = await readSweepState(exam).catch(() => undefined);
  const last = state && `The last sweep was on ${state.sweptAt.slice(0, 10)}.`;
  const recent = state && !isOlder(new Date(state.sweptAt), OVERDUE_DAYS, now);
  if (exam.config.CRON_SECRET) {
    if (!last || recent) return pass(last ?? "CRON_SECRET is set. No sweep has run yet.");
    return warn(last, {
      advice: "Check that something calls GET /api/sweep daily, with CRON_SECRET as its Bearer token.",
    });
  }
  if (recent) return pass(`${last} Under the launcher, it needs no CRON_SECRET.`);
  return warn("CRON_SECRET is not set, so only the launcher can clear old trash and abandoned uploads.", {
    advice: "On Vercel, add this variable and deploy again. If npm start runs the gallery, do nothing.",
    paste: `CRON_SECRET=${randomBytes(24).toString("hex")}`,
  });
}
