import { Check, Download, Link2 } from "lucide-react";
import { useEffect, useState } from "react";
import { reachWarning } from "../link-reach";
import { DownloadLink } from "../player/download-link";
import { usePageAddress } from "../sharing/page-address";
import { Button } from "../ui/button";

const COPIED_MS = 2500;

/** What a share link's holder can do besides watching. Its page has no toasts, so the button itself answers. */
export function ViewerActions({ downloadUrl, currentTime }: { downloadUrl?: string; currentTime(): number }) {
  const address = usePageAddress();
  const [isCopied, setCopied] = useState(false);
  const [warning, setWarning] = useState<string>();
  useEffect(() => {
    const timer = isCopied ? setTimeout(() => setCopied(false), COPIED_MS) : undefined;
    return () => clearTimeout(timer);
  }, [isCopied]);

  async function copyMoment() {
    const link = `${address}?t=${Math.floor(currentTime())}`;
    setWarning(reachWarning(link));
    try {
      await navigator.clipboard.writeText(link);
      setCopied(true);
    } catch {
      // A page on plain HTTP has no clipboard.
      window.prompt("Copy this:", link);
    }
  }
  return (
    <div className="flex shrink-0 flex-wrap gap-2 sm:max-w-80 sm:flex-row-reverse">
      {downloadUrl && (
        <Button asChild variant="secondary">
          <DownloadLink href={downloadUrl}>
            <Download /> Download
          </DownloadLink>
        </Button>
      )}
      <Button
        variant="ghost"
        aria-live="polite"
        className="text-muted-foreground max-sm:px-2"
        onClick={() => void copyMoment()}
      >
        {isCopied ? <Check /> : <Link2 />}
        {isCopied ? "Copied" : "Link to this moment"}
      </Button>
      {warning && (
        <p role="status" className="w-full text-xs text-warning">
          {warning}
        </p>
      )}
    </div>
  );
}
