import { PageHeading } from "../blocks/page-heading";
import { TranscoderStatus } from "../player/transcoder-status";
import { Checks } from "./checks";
import { Section } from "./section";
import { StorageUsed } from "./storage-used";
import { UploadSpeeds } from "./upload-speeds";
import { WaitingCopies } from "./waiting-copies";

export function Settings() {
  return (
    <div className="grid max-w-3xl grid-cols-1 gap-5">
      <PageHeading title="Settings">
        The gallery takes its settings from its environment. This page shows how they are working.
      </PageHeading>
      <StorageUsed />
      <UploadSpeeds />
      <Section title="Streaming copies">
        <WaitingCopies />
        <div className="min-h-10 text-muted-foreground">
          <TranscoderStatus />
        </div>
      </Section>
      {/* Last, because its height is not known until the checks have run. */}
      <Checks />
    </div>
  );
}
