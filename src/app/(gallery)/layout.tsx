import { cookies } from "next/headers";
import type { ReactNode } from "react";
import { LayoutProvider } from "@/components/gallery/layout-choice";
import { LAYOUT_COOKIE, parseLayout } from "@/components/gallery/layouts";
import { Overlays } from "@/components/shell/overlays";
import { OwnerFrame } from "@/components/shell/owner-frame";
import { SessionGate } from "@/components/shell/session-gate";
import { Typeface } from "@/components/shell/typeface";
import { UploadProvider } from "@/components/shell/upload-provider";
import { VisitorFrame } from "@/components/shell/visitor-frame";
import { isSignedIn } from "@/server/access/can";
import { copySettingsOf } from "../ffmpeg/addresses";
import { visit } from "../page-context";

export { metadata, viewport } from "../home-screen";

/** The uploader lives here, so that it goes on while the user moves between pages. */
export default async function GalleryLayout({ children }: { children: ReactNode }) {
  const [{ context }, kept] = await Promise.all([visit(), cookies()]);
  const page = (
    <LayoutProvider first={parseLayout(kept.get(LAYOUT_COOKIE)?.value)}>{children}</LayoutProvider>
  );
  return (
    <Typeface>
      <Overlays>
        {context && isSignedIn(context.caller) ? (
          <UploadProvider copySettings={copySettingsOf(context.config)}>
            <SessionGate>
              <OwnerFrame
                canSignOut={context.config.GALLERY_PASSWORD !== undefined}
                isSidebarOpen={kept.get("sidebar_state")?.value !== "false"}
              >
                {page}
              </OwnerFrame>
            </SessionGate>
          </UploadProvider>
        ) : (
          <VisitorFrame>{page}</VisitorFrame>
        )}
      </Overlays>
    </Typeface>
  );
}
