import dynamic from "next/dynamic";
import { useCallback, useRef, useState, useSyncExternalStore } from "react";
import { toast } from "sonner";
import { plural } from "@/api/units";
import { isMoving, isOpen } from "../copies/copy-rows";
import { useCopyView } from "../copies/use-copies";
import { SignInForm } from "../sign-in/password-form";
import { Modal } from "../blocks/modal";
import { named } from "./named";
import { filesOfInput, reopen } from "./picking";
import { percentOf, type Row } from "./rows";
import { TrayHeader } from "./tray-header";
import { TrayList } from "../blocks/tray-list";
import { TrayRow } from "./tray-row";
import type { Uploader } from "./uploader";
import { useListOpen } from "./use-list-open";
import { closesUnwarned, useLeaveWarning, useTitleProgress } from "./use-staying-alive";
import { useWakeLock } from "./use-wake-lock";

// With no connection the player's code can't be fetched, and an error here would take the uploads down with it.
const LocalPlayer = dynamic(
  () =>
    import("../player/local-player").then(
      (module) => module.LocalPlayer,
      () => NoPlayer,
    ),
  { loading: () => null },
);

const CopyPanel = dynamic(() => import("../copies/browser-queue").then((module) => module.CopyPanel), {
  loading: () => null,
});

function NoPlayer({ file, onClose }: { file: File; onClose(): void }) {
  return (
    <Modal
      title={file.name}
      description="The player could not be loaded. The upload goes on."
      onClose={onClose}
    />
  );
}

export function Tray({ uploader, isGuest }: { uploader: Uploader; isGuest: boolean }) {
  const { view } = uploader;
  const { rows, summary, skipped } = useSyncExternalStore(view.subscribe, view.get, view.get);
  const shared = uploader.shares.view;
  const shares = useSyncExternalStore(shared.subscribe, shared.get, shared.get);
  const { notVideo, outOfSight, twins } = skipped;
  const [watching, setWatching] = useState<File>();
  const input = useRef<HTMLInputElement>(null);

  const uploading = summary.active > 0;
  const copies = useCopyView(uploader.copies);
  const queue = copies.rows.length > 0 && uploader.copies?.queue;
  const [open, setOpen] = useListOpen(
    summary.total,
    isGuest && summary.total > 0 && summary.done === summary.total && copies.count === 0,
  );
  const hasUploads = rows.length + notVideo + outOfSight > 0;
  const isFinishingLight = [...shares.values()].some(({ isFinishing }) => isFinishing);
  useWakeLock(uploading || isFinishingLight || copies.rows.some(isMoving));
  useLeaveWarning(uploading || isFinishingLight);
  useTitleProgress(uploading ? percentOf(summary.sent, summary.size) : undefined);

  const reopenFiles = useCallback(
    async (unfinished: Row[]) => {
      const picked = [];
      for (const { state } of unfinished) {
        const reopened = state.status === "unfinished" && state.handle && (await reopen(state.handle));
        if (reopened) picked.push(reopened);
      }
      const only = unfinished.length === 1 && unfinished[0];
      if (picked.length === 0) toast(only ? named(only.name, " again.", "Pick ") : "Pick the files again.");
      if (picked.length > 0) uploader.add(picked);
      else await uploader.choose(input.current);
    },
    [uploader],
  );

  return (
    <section
      aria-label="Uploads"
      data-upload-tray
      data-total={summary.total}
      data-done={summary.done}
      data-failed={summary.failed}
      data-copying={copies.count}
      hidden={!hasUploads && !queue}
      className="fixed inset-x-2 bottom-2 z-40 max-h-[calc(100dvh-2.5rem)] overflow-x-hidden overflow-y-auto rounded-xl border bg-popover text-popover-foreground shadow-xl sm:right-5 sm:bottom-5 sm:left-auto sm:w-104"
    >
      {hasUploads && (
        <TrayHeader
          uploader={uploader}
          rows={rows}
          summary={summary}
          isCopying={copies.rows.some(isOpen)}
          open={open}
          onToggle={() => setOpen(!open)}
          onReopen={reopenFiles}
        />
      )}
      {(uploading || isFinishingLight) && closesUnwarned() && (
        <p className="border-t px-4 py-2 text-xs text-muted-foreground">
          Keep this page open and on screen until the upload ends.
        </p>
      )}
      {summary.signedOut && (
        <div className="grid gap-2 border-t p-4 text-sm">
          <p role="alert">
            You have been signed out. Sign in again, and the uploads go on where they stopped.
          </p>
          <SignInForm />
        </div>
      )}
      {open && rows.length > 0 && (
        <TrayList
          rows={rows}
          isShort={Boolean(queue)}
          renderRow={(row) => (
            <TrayRow
              row={row}
              share={shares.get(row.key)}
              uploader={uploader}
              isGuest={isGuest}
              onReopen={reopenFiles}
              onWatch={setWatching}
            />
          )}
        />
      )}
      {open && notVideo + outOfSight + twins > 0 && (
        <div className="border-t px-4 py-2.5 text-xs text-muted-foreground">
          {notVideo > 0 && (
            <p>
              Skipped {plural(notVideo, "file")} that {notVideo === 1 ? "is not a video" : "are not videos"}.
            </p>
          )}
          {twins > 0 && <p>Skipped the camera’s small copy of {plural(twins, "video")}.</p>}
          {outOfSight > 0 && <p>Skipped {plural(outOfSight, "file")} in hidden or system folders.</p>}
        </div>
      )}
      {queue && (
        <CopyPanel
          rows={copies.rows}
          queue={queue}
          isGuest={isGuest}
          isUploading={uploading}
          isAlone={!hasUploads}
          open={open}
          onToggle={() => setOpen(!open)}
        />
      )}
      {summary.unfinished > 0 && (
        <input
          ref={input}
          type="file"
          multiple
          hidden
          onChange={(event) => uploader.add(filesOfInput(event.currentTarget))}
        />
      )}
      {watching && <LocalPlayer file={watching} onClose={() => setWatching(undefined)} />}
    </section>
  );
}
