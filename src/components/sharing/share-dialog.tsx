import { useMutation, useQuery } from "@tanstack/react-query";
import { Code } from "lucide-react";
import { useId } from "react";
import type { VideoFile } from "@/api/schemas/files";
import { plural } from "@/api/units";
import { api } from "../api";
import { CopyOffer } from "../copies/copy-offer";
import { useLocalCopy } from "../copies/use-copies";
import { Button } from "../ui/button";
import { CopyButton } from "../blocks/copy-button";
import { Modal } from "../blocks/modal";
import { Field, FormError } from "../blocks/field";
import { Checkbox } from "../ui/checkbox";
import { Label } from "../ui/label";
import { Input } from "../ui/input";
import { submitTo } from "../blocks/submit";
import { CopyNotice } from "./copy-notice";
import { ExpiryField, expirySeconds } from "./expiry";
import { LinkRow } from "./link-row";
import { type Shortfall, shortfallOf } from "./link-shortfall";

const embedCode = (url: string) =>
  `<iframe src="${url.replace(/\/s\/(?=\w+$)/, "/embed/")}" title="Video" width="640" height="360" allow="fullscreen; picture-in-picture" style="border:0"></iframe>`;

const CAVEATS: Record<Shortfall, string> = {
  playsNothing: "This link plays nothing until the video has a streaming copy.",
  givesOriginal:
    "An earlier version made this link. It gives out the original, with any location in it, until the video has a streaming copy.",
  playsInSomeBrowsers: "Some browsers can't play this video until it has a streaming copy.",
};

interface ShareDialogProps {
  video: VideoFile;
  /** Making a link may have asked for a copy, which changes the video. */
  onCreated(): Promise<unknown>;
  onClose(): void;
}

export function ShareDialog({ video, onCreated, onClose }: ShareDialogProps) {
  const { id } = video;
  const downloadId = useId();
  const { copies, make } = useLocalCopy(video);
  const { data, error, refetch } = useQuery({
    queryKey: ["share-links", id],
    queryFn: ({ signal }) => api("GET /api/files/{id}/shares", { params: { id }, signal }),
  });
  const create = useMutation({
    mutationFn(form: FormData) {
      const body = {
        expiresIn: expirySeconds(form),
        password: String(form.get("password")),
        allowDownload: form.has("download"),
      };
      return api("POST /api/files/{id}/shares", { params: { id }, body });
    },
    onSuccess(_, form) {
      // Such a link plays nothing until there is a copy.
      const isSettled = video.stream?.status === "ready" || video.stream?.status === "failed";
      if (!form.has("download") && !isSettled && !video.arriving) make({ unasked: true });
      return Promise.all([refetch(), onCreated()]);
    },
  });
  const revoke = useMutation({
    mutationFn: (shareId: string) =>
      api("DELETE /api/files/{id}/shares/{shareId}", { params: { id, shareId } }),
    onSuccess: () => refetch(),
  });

  const shortfalls =
    data?.shares.map((shareLink) => (video.arriving ? undefined : shortfallOf(video, shareLink))) ?? [];
  const fallsShort = shortfalls.some(Boolean);

  return (
    <Modal
      title="Share this video"
      description="Anyone with a link can watch this video, and sees no other."
      onClose={onClose}
    >
      <form onSubmit={submitTo(create.mutate)} className="grid gap-3">
        <div className="grid grid-cols-2 gap-3">
          <ExpiryField />
          <Field label="Password">
            <Input name="password" dir="auto" placeholder="None" autoComplete="off" maxLength={200} />
          </Field>
        </div>
        <div className="flex gap-2.5 py-1">
          <Checkbox id={downloadId} name="download" defaultChecked aria-describedby={`${downloadId}-about`} />
          <div className="grid gap-1.5">
            <Label htmlFor={downloadId}>Allow downloads</Label>
            <p id={`${downloadId}-about`} className="text-xs text-muted-foreground">
              With this off, the link plays only a streaming copy, which lacks the original&apos;s location
              and other tags.
              {data?.galleryIsPublic &&
                !video.held &&
                " This gallery is public, so the gallery itself still offers the original to everyone."}
            </p>
          </div>
        </div>
        <Button type="submit" disabled={create.isPending}>
          Create link
        </Button>
      </form>
      <FormError error={error} />
      {data && data.shares.length > 0 && (
        <>
          {copies
            ? (fallsShort || video.needsCopy) && <CopyOffer video={video} isInDialog />
            : fallsShort && <CopyNotice stream={video.stream} />}
          <ul aria-label="Links" className="grid gap-2">
            {data.shares.map((shareLink, at) => (
              <LinkRow
                key={shareLink.id}
                link={shareLink}
                terms={[shareLink.hasPassword && "password", !shareLink.allowDownload && "no download"]}
                caveat={shortfalls[at] && CAVEATS[shortfalls[at]]}
                actions={
                  shareLink.url && <CopyButton text={embedCode(shareLink.url)} label="Embed" icon={Code} />
                }
                onRevoke={() => revoke.mutate(shareLink.id)}
              />
            ))}
          </ul>
          <p className="text-xs text-muted-foreground">
            Revoking a link, or deleting the video, ends it at once. Someone who has the video open can go on
            for up to {plural(Math.ceil(data.urlSeconds / 60), "minute")}.
          </p>
        </>
      )}
    </Modal>
  );
}
