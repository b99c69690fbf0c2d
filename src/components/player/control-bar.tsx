import { AudioLines } from "lucide-react";
import {
  MediaAirplayButton,
  MediaFullscreenButton,
  MediaMuteButton,
  MediaPipButton,
  MediaPlayButton,
  MediaTimeDisplay,
  MediaVolumeRange,
} from "media-chrome/react";
import { type RefObject, useSyncExternalStore } from "react";
import { cn } from "@/lib/utils";
import { BarSelect } from "./bar-select";
import { CaptionsButton } from "./captions-menu";
import { hasAirPlay } from "./native-hls";
import type { Playable } from "./playable";
import { SeekBar } from "./seek-bar";
import { SpeedSelect } from "./speed-select";
import type { Playback } from "./use-playback";

interface ControlBarProps {
  video: Playable;
  videoRef: RefObject<HTMLVideoElement | null>;
  playback: Playback;
  isHidden: boolean;
}

const neverChanges = () => () => undefined;

export function ControlBar({ video, videoRef, playback, isHidden }: ControlBarProps) {
  const { quality, qualities, chooseQuality, soundTracks, chooseSound } = playback;
  // A file on this device has no address that a receiver could fetch.
  const mayAirPlay = useSyncExternalStore(neverChanges, hasAirPlay, () => false) && video.id !== undefined;
  const isCrowded = mayAirPlay || soundTracks !== undefined;
  return (
    <div
      className={cn(
        "relative w-full bg-linear-to-t from-black/85 via-black/55 to-transparent px-1 pt-8 pb-1 sm:px-2",
        isHidden && "invisible",
      )}
    >
      <SeekBar storyboard={video.storyboard} reach={playback.reach} />
      <div className="flex items-center">
        <MediaPlayButton />
        <MediaMuteButton className="max-sm:hidden" />
        <MediaVolumeRange className="w-20 max-sm:hidden" />
        <MediaTimeDisplay
          showDuration
          noToggle
          className={cn(
            "px-1 text-xs whitespace-nowrap tabular-nums sm:text-sm",
            isCrowded && "max-sm:absolute max-sm:top-3 max-sm:left-3 max-sm:rounded max-sm:bg-black/60",
          )}
        />
        <span className="grow" />
        {soundTracks && (
          <BarSelect
            label="Sound track"
            icon={AudioLines}
            value={String(soundTracks.current)}
            options={soundTracks.names.map((label, index) => ({ value: String(index), label }))}
            onChange={(track) => chooseSound(Number(track))}
          />
        )}
        {qualities.length > 0 && (
          <BarSelect label="Quality" value={quality} options={qualities} onChange={chooseQuality} />
        )}
        {Boolean(video.captions?.length) && <CaptionsButton />}
        <SpeedSelect videoRef={videoRef} />
        {mayAirPlay && (
          <MediaAirplayButton className="rounded-lg p-2.5 touch:p-3 [&[mediaairplayunavailable]]:hidden" />
        )}
        <MediaPipButton className="max-sm:hidden" />
        <MediaFullscreenButton />
      </div>
    </div>
  );
}
