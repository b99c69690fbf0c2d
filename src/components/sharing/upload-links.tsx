"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { Link2 } from "lucide-react";
import Link from "next/link";
import { limits } from "@/api/limits";
import { formatBytes, plural } from "@/api/units";
import { api } from "../api";
import { PageHeading } from "../blocks/page-heading";
import { Card } from "../ui/card";
import { Button } from "../ui/button";
import { EmptyState } from "../blocks/empty-state";
import { Field, FormError } from "../blocks/field";
import { Input } from "../ui/input";
import { submitTo } from "../blocks/submit";
import { ExpiryField, expirySeconds } from "./expiry";
import { LinkRow } from "./link-row";

function createLink(form: FormData) {
  const body = {
    label: String(form.get("label")),
    expiresIn: expirySeconds(form),
    maxFileSize: Math.round(1e9 * Number(form.get("gigabytes"))) || undefined,
    maxFiles: Number(form.get("count")) || undefined,
  };
  return api("POST /api/upload-links", { body });
}

export function UploadLinks() {
  const { data, error, refetch } = useQuery({
    queryKey: ["upload-links"],
    queryFn: ({ signal }) => api("GET /api/upload-links", { signal }),
  });
  const create = useMutation({ mutationFn: createLink, onSuccess: () => refetch() });
  const revoke = useMutation({
    mutationFn: (linkId: string) => api("DELETE /api/upload-links/{linkId}", { params: { linkId } }),
    onSuccess: () => refetch(),
  });

  return (
    <div className="grid max-w-3xl grid-cols-1 gap-5">
      <PageHeading title="Upload links">
        Let others send you videos with no account. They see nothing of the gallery, and visitors see their
        videos only once you approve them.
      </PageHeading>
      <Card className="p-4">
        <form
          onSubmit={submitTo(create.mutate)}
          className="grid grid-cols-2 items-end gap-x-3 gap-y-4 sm:grid-cols-4"
        >
          <div className="col-span-full">
            <Field label="Label, which guests see and their videos are tagged with">
              <Input
                name="label"
                dir="auto"
                required
                maxLength={limits.tagLength}
                placeholder="Wedding"
                autoComplete="off"
              />
            </Field>
          </div>
          <ExpiryField days={30} />
          <Field label="Largest file, in GB">
            <Input name="gigabytes" type="number" min={0.001} step="any" placeholder="Any" />
          </Field>
          <Field label="Most videos">
            <Input name="count" type="number" min={1} max={10_000} placeholder="Any" />
          </Field>
          <Button type="submit" disabled={create.isPending}>
            Create link
          </Button>
        </form>
      </Card>
      <FormError error={error} />
      {data?.links.length === 0 && (
        <EmptyState icon={Link2} title="No upload links yet">
          Make one above, and send it to a client or to your guests.
        </EmptyState>
      )}
      <ul aria-label="Links" className="grid gap-3 empty:hidden">
        {data?.links.map((link) => (
          <LinkRow
            key={link.id}
            link={link}
            heading={
              <Link
                href={`/?tag=${encodeURIComponent(link.label)}`}
                prefetch={false}
                dir="auto"
                className="w-fit font-medium wrap-anywhere hover:underline touch:py-2.5"
              >
                {link.label}
              </Link>
            }
            terms={[
              link.maxFiles !== null && `up to ${plural(link.maxFiles, "video")}`,
              link.maxFileSize !== null && `up to ${formatBytes(link.maxFileSize)} each`,
            ]}
            onRevoke={() => revoke.mutate(link.id)}
          />
        ))}
      </ul>
    </div>
  );
}
