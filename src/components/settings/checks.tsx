"use client";

import { useQuery } from "@tanstack/react-query";
import { CircleCheck, CircleMinus, CircleX, RefreshCw, TriangleAlert } from "lucide-react";
import type { Check, Fix } from "@/api/schemas/operations";
import { plural } from "@/api/units";
import { api } from "../api";
import { Button } from "../ui/button";
import { CopyButton } from "../blocks/copy-button";
import { checkFromBrowser } from "./browser-check";
import { Section, Waiting } from "./section";

/** In the order in which they are shown. */
const looks = {
  fail: { icon: CircleX, colour: "text-destructive", label: "Failed" },
  warn: { icon: TriangleAlert, colour: "text-warning", label: "Warning" },
  pass: { icon: CircleCheck, colour: "text-success", label: "Passed" },
  skip: { icon: CircleMinus, colour: "text-muted-foreground", label: "Skipped" },
};

async function runChecks(): Promise<Check[]> {
  const [report, own] = await Promise.all([api("POST /api/checks", {}), checkFromBrowser()]);
  const checks = [...report.checks, own];
  return Object.keys(looks).flatMap((wanted) => checks.filter(({ status }) => status === wanted));
}

export function Checks() {
  const { data, error, refetch, isFetching } = useQuery({
    queryKey: ["checks"],
    queryFn: runChecks,
    // They write to the bucket, so they run only when asked for.
    refetchOnWindowFocus: false,
    refetchOnReconnect: false,
    retry: false,
  });
  const again = (
    <Button
      variant="outline"
      size="sm"
      aria-disabled={isFetching}
      onClick={() => void refetch({ cancelRefetch: false })}
    >
      <RefreshCw className={isFetching ? "animate-spin" : undefined} /> Check again
    </Button>
  );
  return (
    <Section title="Checks" action={again}>
      <Waiting error={isFetching ? null : error}>
        {data && !isFetching ? summarise(data) : "Trying the bucket…"}
      </Waiting>
      <ul className="mt-3 divide-y border-t empty:hidden">
        {data?.map((check) => (
          <CheckRow key={check.id} {...check} />
        ))}
      </ul>
    </Section>
  );
}

function summarise(checks: Check[]): string {
  const count = (wanted: Check["status"]) => checks.filter(({ status }) => status === wanted).length;
  const warnings = count("warn") > 0 ? `, with ${plural(count("warn"), "warning")}` : "";
  return `${count("fail") > 0 ? `${plural(count("fail"), "check")} failed` : "The bucket is ready"}${warnings}.`;
}

function CheckRow({ title, status, detail, fixes }: Check) {
  const { icon: Icon, colour, label } = looks[status];
  return (
    <li aria-label={title} className="flex gap-3 py-3 text-sm last:pb-0">
      <Icon role="img" aria-label={label} className={`mt-0.5 size-4 shrink-0 ${colour}`} />
      <div className="min-w-0 flex-1">
        <h3 className="font-medium">{title}</h3>
        <p className="wrap-anywhere text-muted-foreground">{detail}</p>
        {fixes.map((fix) => (
          <FixNote key={fix.advice} {...fix} />
        ))}
      </div>
    </li>
  );
}

function FixNote({ advice, paste }: Fix) {
  return (
    <div className="mt-2">
      <p className="wrap-anywhere">{advice}</p>
      {paste && (
        <div className="mt-1.5 flex flex-col items-start gap-2 rounded-lg bg-muted p-2 sm:flex-row">
          <pre className="min-w-0 flex-1 p-1.5 text-xs leading-5 wrap-anywhere whitespace-pre-wrap">
            {paste}
          </pre>
          <CopyButton text={paste} label="Copy" />
        </div>
      )}
    </div>
  );
}
