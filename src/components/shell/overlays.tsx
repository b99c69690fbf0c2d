"use client";

import type { ReactNode } from "react";
import { Toaster } from "../ui/sonner";
import { TooltipProvider } from "../ui/tooltip";

/** On a phone a toast is as wide as the page, and would cover the navigation. */
const BELOW_HEADER = 64;

/** What tooltips and toasts need. A share link's pages do without both, which would hold up their first frame. */
export function Overlays({ children }: { children: ReactNode }) {
  return (
    <TooltipProvider delayDuration={400}>
      {children}
      <Toaster
        position="top-center"
        mobileOffset={{ top: BELOW_HEADER }}
        toastOptions={{ className: "font-sans wrap-anywhere" }}
      />
    </TooltipProvider>
  );
}
