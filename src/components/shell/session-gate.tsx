"use client";

import { useQueryClient } from "@tanstack/react-query";
import { LockKeyhole } from "lucide-react";
import { Activity, type ReactNode, useEffect, useSyncExternalStore } from "react";
import { followOtherTabs, session } from "../session";
import { EmptyState } from "../blocks/empty-state";
import { useUploader } from "../upload/upload-context";
import type { Uploader } from "../upload/uploader";
import { Frame } from "./frame";
import { SignInForm } from "../sign-in/password-form";

/** Shows the owner's pages for as long as the session lasts. The tray is outside it, so uploads outlive that. */
export function SessionGate({ children }: { children: ReactNode }) {
  const state = useSyncExternalStore(session.subscribe, session.get, () => "signed-in");
  const uploader = useUploader();
  useEffect(() => followOtherTabs(), []);
  return (
    <>
      {/* Hidden, a page keeps what was typed in it. */}
      {state !== "signed-out" && (
        <Activity mode={state === "expired" ? "hidden" : "visible"}>{children}</Activity>
      )}
      {state !== "signed-in" && (
        <Frame>{uploader && <SignedOut uploader={uploader} isOnPurpose={state === "signed-out"} />}</Frame>
      )}
    </>
  );
}

function SignedOut({ uploader: { view }, isOnPurpose }: { uploader: Uploader; isOnPurpose: boolean }) {
  const client = useQueryClient();
  const { summary } = useSyncExternalStore(view.subscribe, view.get, view.get);
  const leaves = isOnPurpose && summary.active + summary.paused === 0;

  useEffect(() => {
    // A full load, so that nothing private stays in memory.
    if (leaves) location.reload();
  }, [leaves]);
  useEffect(() => () => void client.invalidateQueries(), [client]);

  if (leaves) return null;
  return (
    <div className="mx-auto max-w-sm">
      {/* Once an upload has been refused, the tray asks for the password. */}
      <EmptyState icon={LockKeyhole} title="Signed out" isPage action={!summary.signedOut && <SignInForm />}>
        Sign in again to go on where you were.
      </EmptyState>
    </div>
  );
}
