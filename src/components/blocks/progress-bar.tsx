import { cn } from "@/lib/utils";

interface ProgressBarProps {
  label: string;
  percent: number;
  /** How full each part is, from 0 to 1. */
  segments?: number[];
  moving: boolean;
}

export function ProgressBar({ label, percent, segments = [percent / 100], moving }: ProgressBarProps) {
  return (
    <div
      role="progressbar"
      aria-label={label}
      aria-valuenow={percent}
      className="flex h-1.5 gap-px overflow-hidden rounded-full"
    >
      {segments.map((fraction, index) => (
        <div key={index} className="grow bg-border">
          <div
            className={cn("h-full origin-left", moving ? "bg-primary" : "bg-muted-foreground")}
            style={{ transform: `scaleX(${fraction})` }}
          />
        </div>
      ))}
    </div>
  );
}
