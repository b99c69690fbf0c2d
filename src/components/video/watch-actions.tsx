import { Download, Timer } from "lucide-react";
import { copyText } from "../blocks/copy-button";
import { IconButton, WithTooltip } from "../blocks/icon-button";
import { reachWarning } from "../link-reach";
import { DownloadLink } from "../player/download-link";
import { usePageAddress } from "../sharing/page-address";
import { Button } from "../ui/button";

export function WatchActions({ downloadUrl, currentTime }: { downloadUrl?: string; currentTime(): number }) {
  const address = usePageAddress();
  const copyMoment = () => copyText(`${address}?t=${Math.floor(currentTime())}`, reachWarning(address));
  return (
    <>
      {downloadUrl && (
        <WithTooltip label="Download the original">
          <Button asChild variant="ghost" size="icon" className="text-muted-foreground">
            <DownloadLink href={downloadUrl} aria-label="Download">
              <Download />
            </DownloadLink>
          </Button>
        </WithTooltip>
      )}
      <IconButton
        size="icon"
        icon={Timer}
        label="Copy a link to this moment"
        onClick={() => void copyMoment()}
      />
    </>
  );
}
