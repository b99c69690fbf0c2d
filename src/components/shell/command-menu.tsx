import { useQuery } from "@tanstack/react-query";
import { Film, Keyboard, Search } from "lucide-react";
import { useRouter } from "next/navigation";
import { useEffect, useState } from "react";
import type { VideoFile } from "@/api/schemas/files";
import { formatDuration } from "@/api/units";
import { api } from "../api";
import { useFocusReturn } from "../blocks/modal";
import { LIBRARY, searchOf } from "../gallery/queries";
import { Command, CommandGroup, CommandInput, CommandItem, CommandList } from "../ui/command";
import { Dialog, DialogContent, DialogDescription, DialogTitle } from "../ui/dialog";
import { pages } from "./pages";

interface CommandMenuProps {
  isOwner: boolean;
  onShowKeys(): void;
  onClose(): void;
}

const MOST_VIDEOS = 5;
const TYPING_PAUSE_MS = 120;

/** With no words, it gives the newest. While they are being typed or looked for, it gives nothing. */
function useFoundVideos(words: string) {
  const [q, setQ] = useState(words);
  useEffect(() => {
    const timer = setTimeout(() => setQ(words), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [words]);
  const { data, error } = useQuery({
    queryKey: [LIBRARY, "found", q],
    queryFn: ({ signal }) => api("GET /api/files", { query: { q, limit: MOST_VIDEOS }, signal }),
  });
  return q === words ? { videos: data?.files, error } : {};
}

export function CommandMenu({ isOwner, onShowKeys, onClose }: CommandMenuProps) {
  const router = useRouter();
  const [typed, setTyped] = useState("");
  const words = typed.trim();
  const { videos, error } = useFoundVideos(words);
  const go = (href: string) => () => {
    onClose();
    router.push(href);
  };
  const places = [
    ...(isOwner ? Object.values(pages) : [pages.videos]).map((page) => ({ ...page, run: go(page.href) })),
    { label: "Keyboard shortcuts", icon: Keyboard, run: onShowKeys },
  ].filter(({ label }) => ` ${label}`.toLowerCase().includes(` ${words.toLowerCase()}`));

  // The first line is chosen anew whenever it changes, as when videos are found.
  const first =
    (words ? (places[0]?.label ?? videos?.[0]?.id) : (videos?.[0]?.id ?? places[0]?.label)) ?? "search";
  const [chosen, setChosen] = useState({ under: first, value: first });

  const placeGroup = places.length > 0 && (
    <CommandGroup key="places" heading="Go to">
      {places.map(({ label, icon: Icon, run }) => (
        <CommandItem key={label} value={label} onSelect={run}>
          <Icon /> {label}
        </CommandItem>
      ))}
    </CommandGroup>
  );
  const videoGroup = (words || Boolean(videos?.length)) && (
    <CommandGroup key="videos" heading={words ? "Videos" : "Newest videos"}>
      {videos?.map((video) => (
        <CommandItem key={video.id} value={video.id} className="py-1.5" onSelect={go(`/v/${video.id}`)}>
          <VideoLine video={video} />
        </CommandItem>
      ))}
      {words && (
        <CommandItem value="search" onSelect={go(`/?${searchOf({ q: words })}`)}>
          <Search />
          <span className="truncate">
            Search the gallery for “<bdi>{words}</bdi>”
          </span>
        </CommandItem>
      )}
    </CommandGroup>
  );
  return (
    <Dialog open onOpenChange={onClose}>
      <DialogContent
        onCloseAutoFocus={useFocusReturn()}
        className="top-3 translate-y-0 gap-0 overflow-hidden p-0 sm:top-[14dvh] sm:max-w-xl sm:p-0 touch:[&>button]:top-1.5"
      >
        <DialogTitle className="sr-only">Find a video or a page</DialogTitle>
        <DialogDescription className="sr-only">The arrow keys choose, and Enter opens.</DialogDescription>
        <Command
          label="Find a video or a page"
          shouldFilter={false}
          vimBindings={false}
          loop
          value={chosen.under === first ? chosen.value : first}
          onValueChange={(value) => setChosen({ under: first, value })}
        >
          <CommandInput
            dir="auto"
            placeholder="Find a video or a page"
            maxLength={200}
            className="pr-9"
            value={typed}
            onValueChange={setTyped}
          />
          <CommandList className="max-h-[min(38rem,66dvh)]">
            {words ? [placeGroup, videoGroup] : [videoGroup, placeGroup]}
          </CommandList>
          <p role="status" className="border-t px-4 py-2.5 text-xs text-muted-foreground empty:hidden">
            {error?.message ?? (words && videos?.length === 0 ? "No video matches." : "")}
          </p>
        </Command>
      </DialogContent>
    </Dialog>
  );
}

function VideoLine({ video: { posterUrl, title, duration } }: { video: VideoFile }) {
  return (
    <>
      <span className="grid aspect-video w-14 shrink-0 place-items-center overflow-hidden rounded-sm bg-muted">
        {posterUrl ? (
          <img src={posterUrl} alt="" className="aspect-video size-full object-contain" />
        ) : (
          <Film />
        )}
      </span>
      <bdi className="truncate">{title}</bdi>
      {duration !== null && (
        <span className="ml-auto text-xs text-muted-foreground tabular-nums">{formatDuration(duration)}</span>
      )}
    </>
  );
}
