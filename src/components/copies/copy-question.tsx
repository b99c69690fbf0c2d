import { plural } from "@/api/units";
import { Button } from "../ui/button";
import type { CopyQueue } from "./copy-queue";
import { type CopyRow, isMoving } from "./copy-rows";
import { formatSpan } from "./copy-status";

/** One question for all the copies that wait on it. */
export function CopyQuestion({ rows, queue }: { rows: CopyRow[]; queue: CopyQueue }) {
  const asking = rows.flatMap(({ state }) => (state.status === "asking" ? state : []));
  const question = asking[0]?.question;
  if (!question) return null;
  const waiting = asking.filter((state) => state.question === question);
  const seconds = waiting.reduce((sum, { secondsLeft = 0 }) => sum + secondsLeft, 0);
  const isOne = waiting.length === 1;
  const what = `Making ${plural(waiting.length, "video")} playable`;
  return (
    <div className="grid gap-2.5 border-t bg-muted px-4 py-3 text-sm">
      <p role="alert">
        {question === "metered"
          ? `This connection seems to be metered. ${what} may use as much data as ${isOne ? "the video itself" : "the videos themselves"}, or more.`
          : `${what} would take about ${formatSpan(seconds)}, with this tab open.`}
        {question === "long" && rows.some(isMoving) && " Your answer also holds for the rest of this list."}
      </p>
      <div className="flex gap-2">
        <Button size="sm" onClick={() => queue.answer(question, true)}>
          Go ahead
        </Button>
        <Button variant="outline" size="sm" onClick={() => queue.answer(question, false)}>
          Not now
        </Button>
      </div>
    </div>
  );
}
