import { CloudAlert, Link2Off, SearchX } from "lucide-react";
import Link from "next/link";
import { Button } from "../ui/button";
import { EmptyState } from "./empty-state";

export function NothingHere() {
  const back = (
    <Button variant="outline" asChild>
      <Link href="/" prefetch={false}>
        Back to the gallery
      </Link>
    </Button>
  );
  return (
    <EmptyState icon={SearchX} title="There is nothing here" isPage action={back}>
      The address may be mistyped, or the video may have been moved to the trash.
    </EmptyState>
  );
}

export function LinkEnded() {
  return (
    <EmptyState icon={Link2Off} title="This link no longer works" isPage>
      It has expired or been revoked, or its video is gone. Ask whoever sent it for a new one.
    </EmptyState>
  );
}

export function LoadFailed({ message, retry, isPage }: { message: string; retry(): void; isPage?: boolean }) {
  return (
    <EmptyState
      icon={CloudAlert}
      title="This could not be loaded"
      isPage={isPage}
      action={
        <Button variant="outline" onClick={retry}>
          Try again
        </Button>
      }
    >
      {message}
    </EmptyState>
  );
}
