"use client";

import { LogIn } from "lucide-react";
import Link from "next/link";
import { usePathname, useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { Button } from "../ui/button";
import { Brand } from "./brand";
import { Frame } from "./frame";
import { KeyboardProvider } from "./keyboard";

/** The frame of a public gallery, for those who are not signed in. */
export function VisitorFrame({ children }: { children: ReactNode }) {
  const here = [usePathname(), useSearchParams().toString()].filter(Boolean).join("?");
  const header = (
    <>
      <Link href="/" prefetch={false} className="mr-auto flex h-11 items-center gap-2 rounded-md">
        <Brand />
      </Link>
      <Button asChild variant="ghost" size="sm">
        <Link href={`/sign-in?next=${encodeURIComponent(here)}`} prefetch={false}>
          <LogIn /> Sign in
        </Link>
      </Button>
    </>
  );
  return (
    <KeyboardProvider isOwner={false}>
      <Frame header={header}>{children}</Frame>
    </KeyboardProvider>
  );
}
