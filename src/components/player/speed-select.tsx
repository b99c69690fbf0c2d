import { type RefObject, useEffect, useState } from "react";
import { BarSelect } from "./bar-select";

const SPEEDS = [0.5, 1, 1.25, 1.5, 2];

export function SpeedSelect({ videoRef }: { videoRef: RefObject<HTMLVideoElement | null> }) {
  const [speed, setSpeed] = useState(1);
  useEffect(() => {
    const element = videoRef.current;
    const follow = () => setSpeed(element?.playbackRate ?? 1);
    element?.addEventListener("ratechange", follow);
    return () => element?.removeEventListener("ratechange", follow);
  }, [videoRef]);

  function choose(value: string) {
    setSpeed(Number(value));
    if (videoRef.current) videoRef.current.playbackRate = Number(value);
  }

  // The keys reach speeds between these.
  const speeds = [...new Set([...SPEEDS, speed])].sort((a, b) => a - b);
  const options = speeds.map((each) => ({ value: String(each), label: `${each}×` }));
  return <BarSelect label="Speed" value={String(speed)} options={options} onChange={choose} />;
}
