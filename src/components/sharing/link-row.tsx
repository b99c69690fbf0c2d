import type { ReactNode } from "react";
import { Button } from "../ui/button";
import { CopyButton } from "../blocks/copy-button";
import { Input } from "../ui/input";
import { Expiry } from "./expiry";
import { reachWarning } from "../link-reach";

interface LinkRowProps {
  link: { url: string | null; expiresAt: string | null; expired: boolean };
  heading?: ReactNode;
  /** What else holds for the share link or upload link, after its expiry. */
  terms: (string | false | null)[];
  /** What the owner should know before passing it on. */
  caveat?: string;
  actions?: ReactNode;
  onRevoke(): void;
}

export function LinkRow({
  link: { url, expiresAt, expired },
  heading,
  terms,
  caveat,
  actions,
  onRevoke,
}: LinkRowProps) {
  const warning = url ? reachWarning(url) : undefined;
  return (
    <li className="grid gap-2 rounded-xl border bg-card p-4">
      {heading}
      <Input
        dir="auto"
        readOnly
        aria-label="Link"
        value={url ?? "It still works, but can't be shown: the gallery's secret has changed."}
        onFocus={({ target }) => target.select()}
      />
      {caveat && <p className="text-xs text-warning">{caveat}</p>}
      {warning && <p className="text-xs text-warning">{warning}</p>}
      <div className="flex flex-wrap items-center gap-2">
        <p className="mr-auto text-xs text-muted-foreground">
          <Expiry at={expiresAt} expired={expired} />
          {terms.map((term) => term && ` · ${term}`)}
        </p>
        <div className="flex gap-2">
          {url && <CopyButton text={url} label="Copy" />}
          {actions}
          <Button variant="outline" size="sm" className="text-destructive" onClick={onRevoke}>
            Revoke
          </Button>
        </div>
      </div>
    </li>
  );
}
