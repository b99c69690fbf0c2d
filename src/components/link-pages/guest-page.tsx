"use client";

import { useCallback, useEffect, useRef } from "react";
import { toHex } from "@/api/hex";
import type { UploadLink } from "@/api/schemas/links";
import { formatBytes, plural } from "@/api/units";
import { browserStorage } from "../browser-storage";
import type { CopySettings } from "../copies/copies";
import { Frame } from "../shell/frame";
import { Field } from "../blocks/field";
import { Input } from "../ui/input";
import { Overlays } from "../shell/overlays";
import { DropZone } from "../upload/drop-zone";
import { useUploader } from "../upload/upload-context";
import { usePicker } from "../upload/use-picker";
import { UploadProvider } from "../shell/upload-provider";
import { Expiry } from "../sharing/expiry";
import { Receipt } from "./receipt";

/** Sets this browser's uploads apart from other guests', and lets it resume them. */
function guestSecret(): string {
  const secret = browserStorage.get("guest") ?? toHex(crypto.getRandomValues(new Uint8Array(16)));
  browserStorage.set("guest", secret);
  return secret;
}

export function GuestPage({
  token,
  link,
  copySettings,
}: {
  token: string;
  link: Omit<UploadLink, "url" | "createdAt" | "expired">;
  copySettings?: CopySettings;
}) {
  const account = useCallback(
    () => ({ scope: link.id, token: `${token}-${guestSecret()}` }),
    [token, link.id],
  );
  return (
    <Overlays>
      <UploadProvider guestAccount={account} copySettings={copySettings}>
        <Frame>
          <div className="mx-auto grid max-w-xl grid-cols-1 gap-6 sm:pt-8">
            <div>
              <p className="text-sm text-muted-foreground">You are asked to send videos for</p>
              <h1
                dir="auto"
                className="mt-1 text-left text-2xl font-semibold tracking-tight wrap-anywhere sm:text-3xl"
              >
                {link.label}
              </h1>
            </div>
            <Receipt />
            <GuestName />
            <GuestDropZone />
            <p className="text-center text-xs text-muted-foreground">
              <Expiry at={link.expiresAt} />
              {link.maxFiles !== null && ` · up to ${plural(link.maxFiles, "video")} in all`}
              {link.maxFileSize !== null && ` · up to ${formatBytes(link.maxFileSize)} each`}
            </p>
          </div>
        </Frame>
      </UploadProvider>
    </Overlays>
  );
}

function GuestDropZone() {
  const picker = usePicker();
  return (
    <>
      {picker.inputs}
      <DropZone picker={picker} title="Add your videos">
        <span className="touch:hidden">Drop them anywhere on this page. </span>
        They go at full quality. Keep the page open until it says that they have arrived.
      </DropZone>
    </>
  );
}

/** It is remembered in this browser, for any upload link of the gallery. */
function GuestName() {
  const uploader = useUploader();
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (!field.current) return;
    // What was typed before the page's scripts had loaded comes first.
    field.current.value ||= browserStorage.get("guest-name") ?? "";
    uploader?.setGuestName(field.current.value);
  }, [uploader]);
  return (
    <Field label="Your name, if you like">
      <Input
        ref={field}
        dir="auto"
        autoComplete="name"
        maxLength={100}
        onChange={({ target }) => {
          browserStorage.set("guest-name", target.value || undefined);
          uploader?.setGuestName(target.value);
        }}
      />
    </Field>
  );
}
