import type { LucideIcon } from "lucide-react";
import { cn } from "@/lib/utils";

interface BarSelectProps {
  label: string;
  value: string;
  options: { value: string; label: string }[];
  /** For options of any length. On a narrow screen it stands in for the chosen one. */
  icon?: LucideIcon;
  onChange(value: string): void;
}

/** A choice in the player's bar. */
export function BarSelect({ label, value, options, icon: Icon, onChange }: BarSelectProps) {
  const select = (
    <select
      aria-label={label}
      title={label}
      value={value}
      onChange={({ target }) => onChange(target.value)}
      className={cn(
        "field-sizing-content h-10 min-w-10 cursor-pointer appearance-none rounded-lg px-1 text-center text-sm scheme-dark -outline-offset-2 *:bg-zinc-900 *:text-white hover:bg-white/15 sm:px-2",
        Icon ? "max-w-full truncate max-sm:w-10 max-sm:text-transparent sm:pl-9" : "shrink-0",
      )}
    >
      {options.map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))}
    </select>
  );
  if (!Icon) return select;
  return (
    <span title={label} className="relative flex max-w-48 min-w-10">
      <Icon
        aria-hidden
        className="pointer-events-none absolute inset-y-0 left-2.5 my-auto size-5 touch:left-3"
      />
      {select}
    </span>
  );
}
