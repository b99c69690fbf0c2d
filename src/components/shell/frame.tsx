import type { ReactNode } from "react";
import { Brand } from "./brand";

export const pageMargins = "mx-auto w-full max-w-page px-4 pt-3 pb-28 sm:px-8 md:pt-6";

/** A page with no sidebar. `header` takes the place of the plain name. */
export function Frame({ header, children }: { header?: ReactNode; children: ReactNode }) {
  return (
    <>
      <header className="mx-auto flex h-14 max-w-page items-center gap-2 px-4 sm:px-8">
        {header ?? <Brand />}
      </header>
      <main className={pageMargins}>{children}</main>
    </>
  );
}
