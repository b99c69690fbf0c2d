import type { ReactNode } from "react";
import { Label } from "../ui/label";

/** A control with its label above it. */
export function Field({ label, children }: { label: string; children: ReactNode }) {
  return (
    <Label className="grid min-w-0 text-left leading-tight *:w-full *:font-normal">
      {label}
      {children}
    </Label>
  );
}

export function FormError({ error }: { error: Error | null }) {
  return (
    error && (
      <p role="alert" className="text-left text-sm text-destructive">
        {error.message}
      </p>
    )
  );
}
