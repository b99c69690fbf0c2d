import { Film } from "lucide-react";
import { type PointerEvent, useEffect, useState } from "react";
import type { VideoFile } from "@/api/schemas/files";
import { fractionAcross, StoryboardFrame } from "../player/storyboard-frame";

interface PosterProps {
  video: VideoFile;
  /** For the first row, which is what the page is waiting for. */
  eager: boolean;
  /** An image did not load, most likely because its URL has expired. */
  onStale(): void;
}

/** A storyboard is large, so a pointer that passes over, or clicks at once, does not fetch it. */
const DWELL_MS = 250;

/** A card's picture. Moving a mouse across it scrubs through the storyboard. */
export function Poster({ video: { posterUrl, storyboard }, eager, onStale }: PosterProps) {
  const [fraction, setFraction] = useState<number>();
  const [failed, setFailed] = useState<string>();
  const [hasDwelt, setHasDwelt] = useState(false);
  const isHovered = fraction !== undefined;
  useEffect(() => {
    const timer = isHovered ? setTimeout(() => setHasDwelt(true), DWELL_MS) : undefined;
    return () => clearTimeout(timer);
  }, [isHovered]);

  const scrub = (event: PointerEvent) => event.pointerType === "mouse" && setFraction(fractionAcross(event));

  return (
    <div
      className="absolute inset-0"
      onPointerMove={storyboard ? scrub : undefined}
      onPointerDown={() => setFraction(undefined)}
      onPointerLeave={() => setFraction(undefined)}
    >
      {posterUrl && failed !== posterUrl ? (
        <img
          src={posterUrl}
          alt=""
          draggable={false}
          loading={eager ? "eager" : "lazy"}
          decoding="async"
          className="size-full object-contain"
          onError={() => {
            setFailed(posterUrl);
            onStale();
          }}
        />
      ) : (
        <Film className="absolute inset-0 m-auto size-8 text-muted-foreground opacity-60" />
      )}
      {storyboard && isHovered && hasDwelt && (
        <>
          <StoryboardFrame storyboard={storyboard} fraction={fraction} onError={onStale} />
          <div className="absolute bottom-0 left-0 h-1 bg-primary" style={{ width: `${100 * fraction}%` }} />
        </>
      )}
    </div>
  );
}
