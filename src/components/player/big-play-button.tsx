import { Play } from "lucide-react";
import type { RefObject } from "react";

/** Over the poster, until the video is started and once it has ended. */
export function BigPlayButton({ videoRef }: { videoRef: RefObject<HTMLVideoElement | null> }) {
  function play() {
    videoRef.current?.focus({ preventScroll: true });
    videoRef.current?.play().catch(() => undefined);
  }
  return (
    <button
      type="button"
      aria-label="Play the video"
      title="Play"
      onClick={play}
      className="absolute inset-0 m-auto grid size-16 place-content-center rounded-full bg-white/95 text-black shadow-md transition-transform hover:scale-105 max-sm:bottom-8 sm:size-22"
    >
      <Play className="ml-1 size-7 fill-current sm:size-9" />
    </button>
  );
}
