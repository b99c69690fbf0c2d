"use client";

import { Menu, Search } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { plural } from "@/api/units";
import { IconButton } from "../blocks/icon-button";
import { Badge } from "../ui/badge";
import { SidebarInset, SidebarProvider, useSidebar } from "../ui/sidebar";
import { AppSidebar } from "./app-sidebar";
import { Brand } from "./brand";
import { pageMargins } from "./frame";
import { KeyboardProvider, useKeyboardDialogs } from "./keyboard";
import { useWaiting } from "./use-waiting";

interface OwnerFrameProps {
  canSignOut: boolean;
  isSidebarOpen: boolean;
  children: ReactNode;
}

/** The frame of those who are signed in: a sidebar, which on a phone is a sheet behind a bar at the top. */
export function OwnerFrame({ canSignOut, isSidebarOpen, children }: OwnerFrameProps) {
  const waiting = useWaiting();
  return (
    <KeyboardProvider isOwner>
      <SidebarProvider defaultOpen={isSidebarOpen} className="max-md:flex-col">
        <PhoneBar held={waiting.held} />
        <AppSidebar canSignOut={canSignOut} waiting={waiting} />
        <SidebarInset>
          <div className={pageMargins}>{children}</div>
        </SidebarInset>
      </SidebarProvider>
    </KeyboardProvider>
  );
}

function PhoneBar({ held }: { held: number }) {
  const { setOpenMobile } = useSidebar();
  const show = useKeyboardDialogs();
  return (
    <header className="relative flex h-14 items-center gap-1 border-b px-1.5 md:hidden">
      <IconButton
        icon={Menu}
        size="icon-lg"
        className="text-foreground"
        label={held > 0 ? `Menu: ${plural(held, "video")} from guests` : "Menu"}
        onClick={() => setOpenMobile(true)}
      />
      {held > 0 && (
        <Badge aria-hidden className="pointer-events-none absolute top-1.5 left-7 px-1.5 py-0">
          {held > 9 ? "9+" : held}
        </Badge>
      )}
      <Link href="/" prefetch={false} className="mr-auto ml-1 flex h-11 items-center gap-2 rounded-md">
        <Brand />
      </Link>
      <IconButton
        icon={Search}
        size="icon-lg"
        label="Find a video or a page"
        onClick={() => show("commands")}
      />
    </header>
  );
}
