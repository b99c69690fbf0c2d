"use client";

import { CheckIcon } from "lucide-react";
import { Checkbox as Primitive } from "radix-ui";
import type { ComponentProps } from "react";
import { cn } from "@/lib/utils";

export function Checkbox({ className, ...props }: ComponentProps<typeof Primitive.Root>) {
  return (
    <Primitive.Root
      data-slot="checkbox"
      className={cn(
        "peer relative grid size-4 shrink-0 place-content-center rounded-[4px] border border-muted-foreground after:absolute after:top-1/2 after:left-1/2 after:size-11 after:-translate-1/2 disabled:opacity-50 data-[state=checked]:border-primary data-[state=checked]:bg-primary data-[state=checked]:text-primary-foreground",
        className,
      )}
      {...props}
    >
      <Primitive.Indicator data-slot="checkbox-indicator">
        <CheckIcon strokeWidth={3} className="size-3.5" />
      </Primitive.Indicator>
    </Primitive.Root>
  );
}
