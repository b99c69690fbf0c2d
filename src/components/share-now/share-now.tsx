import { Link2, ShieldAlert } from "lucide-react";
import { toast } from "sonner";
import { reachWarning } from "../link-reach";
import { Button } from "../ui/button";
import { CopyButton } from "../blocks/copy-button";
import { Input } from "../ui/input";
import { describeShare } from "./share-status";
import type { Share } from "./shared-upload";

interface ShareNowProps {
  name: string;
  /** Missing until the upload is shared. */
  share?: Share;
  isStored: boolean;
  makeLink(): Promise<string>;
}

/** Safari lets only the click itself write to the clipboard, so it is handed a link that has yet to be made. */
async function copyOnceMade(making: Promise<string>): Promise<void> {
  const copying = async () => {
    const text = making.then((url) => new Blob([url], { type: "text/plain" }));
    text.catch(() => undefined);
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": text })]);
  };
  const [made, copied] = await Promise.allSettled([
    making,
    copying().catch(async () => navigator.clipboard.writeText(await making)),
  ]);
  // The row shows the link, or why there is none.
  if (made.status === "rejected" || copied.status === "rejected") return;
  const warning = reachWarning(made.value);
  toast[warning ? "warning" : "success"]("Link copied", { description: warning });
}

/** The part of an upload's row that shares it, and then holds its link. */
export function ShareNow({ name, share, isStored, makeLink }: ShareNowProps) {
  const status = share?.videoId && describeShare(share, isStored);
  return (
    <>
      {share?.url ? (
        <div className="flex gap-2">
          <Input
            dir="auto"
            readOnly
            data-share-url
            aria-label={`Link to ${name}`}
            className="h-8 text-foreground sm:text-xs"
            value={share.url}
            onFocus={({ target }) => target.select()}
          />
          <CopyButton text={share.url} label="Copy" />
        </div>
      ) : (
        <Button
          variant="outline"
          size="sm"
          data-share-now
          className="justify-self-start"
          aria-label={`Share now: ${name}`}
          disabled={share !== undefined && share.url === undefined}
          onClick={() => void copyOnceMade(makeLink())}
        >
          <Link2 /> Share now
        </Button>
      )}
      {share?.error && (
        <p role="alert" className="text-destructive">
          The link could not be made. {share.error}
        </p>
      )}
      {status && <p>{status}</p>}
      {share?.videoId && !isStored && (
        <p className="flex gap-1.5 text-warning">
          <ShieldAlert className="size-4 shrink-0" /> The original is not safe yet. Keep this tab open.
        </p>
      )}
    </>
  );
}
