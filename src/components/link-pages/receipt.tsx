import { CircleCheck } from "lucide-react";
import { useEffect, useState } from "react";
import { plural } from "@/api/units";
import { useCopyView } from "../copies/use-copies";
import { isMoving } from "../copies/copy-rows";
import { Card, CardContent } from "../ui/card";
import { isDone, type Summary } from "../upload/rows";
import { useUploader } from "../upload/upload-context";

const MOST_NAMES = 8;

/** Tells a guest, once nothing is going up, which of their videos the gallery has. It outlasts the tray's rows. */
export function Receipt() {
  const uploader = useUploader();
  const [arrived, setArrived] = useState<{ names: string[]; summary: Summary }>();
  const isCopying = useCopyView(uploader?.copies).rows.some(isMoving);
  useEffect(() => {
    const names = new Map<string, string>();
    return uploader?.view.subscribe(() => {
      const { rows, summary } = uploader.view.get();
      for (const row of rows)
        if (isDone(row) && "videoId" in row.state) names.set(row.state.videoId, row.name);
      setArrived(
        summary.active === 0 && names.size > 0 ? { names: [...names.values()], summary } : undefined,
      );
    });
  }, [uploader]);

  return (
    <div role="status" className="empty:hidden">
      {arrived && <ArrivedCard {...arrived} isCopying={isCopying} />}
    </div>
  );
}

function ArrivedCard({
  names,
  summary,
  isCopying,
}: {
  names: string[];
  summary: Summary;
  isCopying: boolean;
}) {
  const missing = summary.failed + summary.paused + summary.unfinished;
  return (
    <Card className="border-success/30 bg-success/5 py-5 shadow-none">
      <CardContent className="flex gap-3 px-5 text-sm">
        <CircleCheck className="size-6 shrink-0 text-success" />
        <div className="grid min-w-0 gap-2">
          <h2 className="text-base font-semibold">
            {names.length === 1
              ? "Your video has arrived"
              : `These ${plural(names.length, "video")} have arrived`}
          </h2>
          <ul className="grid grid-cols-1 gap-0.5">
            {names.slice(0, MOST_NAMES).map((name, at) => (
              <li key={at} dir="auto" className="truncate text-left">
                {name}
              </li>
            ))}
            {names.length > MOST_NAMES && (
              <li>and {(names.length - MOST_NAMES).toLocaleString("en")} more</li>
            )}
          </ul>
          {missing > 0 ? (
            <p className="font-medium text-warning">
              {plural(missing, "file")} {missing === 1 ? "has" : "have"} not. The list of uploads says why.
            </p>
          ) : (
            <p className="text-muted-foreground">
              {isCopying
                ? "If you can, keep this page open while it makes them playable everywhere."
                : "Thank you. You can close this page, or send more."}
            </p>
          )}
        </div>
      </CardContent>
    </Card>
  );
}
