"use client";

import { LoadFailed } from "@/components/blocks/dead-ends";

export default function PageError({ retry }: { retry(): void }) {
  return (
    <LoadFailed
      isPage
      retry={retry}
      message="The gallery or its bucket did not answer. The gallery's log has the cause."
    />
  );
}
