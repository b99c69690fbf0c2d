import { useQuery } from "@tanstack/react-query";
import { ChevronLeft, ChevronRight, type LucideIcon } from "lucide-react";
import Link from "next/link";
import { api } from "../api";
import { filterLastShown } from "../gallery/use-filter";
import { WithTooltip } from "../blocks/icon-button";
import { Button } from "../ui/button";

/** Previous and next, in the list that the user came from. */
export function Neighbours({ id }: { id: string }) {
  const { data } = useQuery({
    queryKey: ["neighbours", id],
    queryFn: ({ signal }) =>
      api("GET /api/files/{id}/neighbours", { params: { id }, query: filterLastShown(), signal }),
    gcTime: 0,
  });
  return (
    <nav aria-label="Other videos" className="ml-auto flex gap-1.5 max-sm:w-full">
      <Step icon={ChevronLeft} label="Previous video" id={data?.previous} />
      <Step icon={ChevronRight} label="Next video" id={data?.next} />
    </nav>
  );
}

function Step({ icon: Icon, label, id }: { icon: LucideIcon; label: string; id?: string | null }) {
  const face = (
    <>
      <Icon /> <span className="sm:sr-only">{label}</span>
    </>
  );
  const look = {
    variant: "ghost",
    size: "icon",
    className: "text-muted-foreground max-sm:grow max-sm:last:flex-row-reverse",
  } as const;
  if (!id)
    return (
      <Button {...look} disabled>
        {face}
      </Button>
    );
  return (
    <WithTooltip label={label}>
      <Button {...look} asChild>
        <Link href={`/v/${id}`} prefetch={false}>
          {face}
        </Link>
      </Button>
    </WithTooltip>
  );
}
