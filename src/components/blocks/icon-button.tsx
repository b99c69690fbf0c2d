"use client";

import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactElement } from "react";
import { cn } from "@/lib/utils";
import { Button } from "../ui/button";
import { Tooltip, TooltipContent, TooltipTrigger } from "../ui/tooltip";

/** Names a control that shows only an icon, for those who point at it. */
export function WithTooltip({ label, children }: { label: string; children: ReactElement }) {
  return (
    <Tooltip disableHoverableContent>
      <TooltipTrigger asChild>{children}</TooltipTrigger>
      <TooltipContent className="pointer-events-none">{label}</TooltipContent>
    </Tooltip>
  );
}

export function IconButton({
  icon: Icon,
  label,
  className,
  ...props
}: ComponentProps<typeof Button> & { icon: LucideIcon; label: string }) {
  return (
    <WithTooltip label={label}>
      <Button
        type="button"
        variant="ghost"
        size="icon-sm"
        aria-label={label}
        className={cn("text-muted-foreground", className)}
        {...props}
      >
        <Icon />
      </Button>
    </WithTooltip>
  );
}
