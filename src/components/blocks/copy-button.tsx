"use client";

import { Copy, type LucideIcon } from "lucide-react";
import { toast } from "sonner";
import { Button } from "../ui/button";

/** A page on plain HTTP has no clipboard, so there the text is shown for copying by hand. */
export async function copyText(text: string, warning?: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    if (warning) toast.warning("Copied", { description: warning });
    else toast.success("Copied");
  } catch {
    window.prompt(warning ? `${warning} Copy this:` : "Copy this:", text);
  }
}

export function CopyButton({
  text,
  label,
  icon: Icon = Copy,
}: {
  text: string;
  label: string;
  icon?: LucideIcon;
}) {
  return (
    <Button type="button" variant="outline" size="sm" onClick={() => void copyText(text)}>
      <Icon /> {label}
    </Button>
  );
}
