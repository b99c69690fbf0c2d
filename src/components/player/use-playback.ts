import { type RefObject, useEffect, useEffectEvent, useRef, useState } from "react";
import { playOriginal } from "./original-source";
import { isSoundLost, mayPlay, type Playable, type Problem } from "./playable";
import type { SoundChoice, SoundTracks } from "./sound-tracks";
import { playStream, type Stream } from "./stream-source";
import { useLightCopy } from "./use-light-copy";

/** "auto", "original", "light", or a rendition's number. */
export type Quality = string;

export type Playback = ReturnType<typeof usePlayback>;

const LIGHT_OR_FULL = [
  { value: "light", label: "Light" },
  { value: "auto", label: "Full" },
];

/** Feeds the element from the streaming copy, the light copy or the original, and finds out what this browser can't play. */
export function usePlayback(
  ref: RefObject<HTMLVideoElement | null>,
  video: Playable,
  renew?: () => Promise<Playable>,
) {
  const { id = "", originalWithheld = false } = video;
  const copyUrl = video.stream?.url;
  // A copy that becomes ready while the original plays well does not interrupt it.
  const [quality, setQuality] = useState<Quality>(copyUrl || video.arriving ? "auto" : "original");
  const [problems, setProblems] = useState<{ original?: Problem; copy?: Problem }>({});
  const [lightProblem, setLightProblem] = useState<{ edition?: string; problem: Problem }>();
  const [renditions, setRenditions] = useState<number[]>([]);
  const [attempt, setAttempt] = useState(0);
  const [soundTracks, setSoundTracks] = useState<SoundTracks>();
  const sound = useRef<SoundChoice>({ onTracks: setSoundTracks });
  const stream = useRef<Stream>(undefined);
  const hasWaited = useRef(false);

  const originalFails = problems.original !== undefined && problems.original !== "network";
  const hasOther = Boolean(copyUrl) || (!originalWithheld && !originalFails);
  const light = useLightCopy(ref, video, hasOther);
  const lightEdition = light.isUsed ? video.lightCopy?.edition : undefined;
  const awaitsCopy = originalWithheld && !copyUrl && !light.isUsed;
  const usesCopy =
    Boolean(copyUrl) &&
    !light.isUsed &&
    (originalWithheld || originalFails || (quality !== "original" && !problems.copy));
  const usesOriginal = !usesCopy && !awaitsCopy && !light.isUsed;
  const hasSoundChoice = usesCopy && (soundTracks?.names.length ?? 0) > 1;

  const feed = useEffectEvent((element: HTMLVideoElement) => {
    const hasSound = Boolean(video.audioCodec);
    if (light.isUsed && video.lightCopy?.url) {
      const onProblem = (problem: Problem) => {
        setLightProblem({ edition: lightEdition, problem });
        light.leave();
      };
      const growth = light.growthIn(element);
      const options = { onProblem, onRenditions() {}, sound: { onTracks() {} }, growth };
      stream.current = undefined;
      return playStream(element, { id, playlistUrl: video.lightCopy.url, hasSound }, options).stop;
    }
    if (usesCopy && copyUrl) {
      const onProblem = (copy: Problem) => setProblems((known) => ({ ...known, copy }));
      const onRenditions = (sizes: number[]) => {
        setRenditions(sizes);
        if (sizes.length === 0) setQuality("auto");
        else if (/^\d/.test(quality)) stream.current?.choose(Number(quality));
      };
      stream.current = playStream(
        element,
        { id, playlistUrl: copyUrl, hasSound },
        { onProblem, onRenditions, sound: sound.current },
      );
      return stream.current.stop;
    }
    stream.current = undefined;
    if (!copyUrl) setQuality("original");
    const onProblem = (original: Problem) => {
      if (original === "picture" && !copyUrl && !video.lightCopy?.url) element.pause();
      // If only the copy can play, it gets another try.
      setProblems((known) => (original === "network" ? { ...known, original } : { original }));
    };
    const onPicture = () =>
      setProblems((known) => (known.original === "picture" ? { ...known, original: undefined } : known));
    const events = { renew: renew ?? (async () => video), onProblem, onPicture };
    return playOriginal(element, video, events, attempt > 0);
  });
  useEffect(() => {
    const [element, hadWaited] = [ref.current, hasWaited.current];
    hasWaited.current = awaitsCopy;
    if (!element || awaitsCopy) return undefined;
    const stop = feed(element);
    // A browser that won't play unasked leaves the button showing.
    if (hadWaited) element.play().catch(() => undefined);
    return stop;
  }, [ref, usesCopy, awaitsCopy, lightEdition, attempt]);

  useEffect(() => {
    const element = ref.current;
    if (!element || !usesOriginal) return;
    const listen = () => {
      if (isSoundLost(element, video.audioCodec))
        setProblems((known) => (known.original ? known : { original: "sound" }));
    };
    listen();
    element.addEventListener("timeupdate", listen);
    return () => element.removeEventListener("timeupdate", listen);
  }, [ref, usesOriginal, video.audioCodec]);

  const common = {
    awaitsCopy,
    isCaughtUp: light.isCaughtUp,
    /** The fraction of the video that can be played so far. */
    reach: light.fraction,
    soundTracks: hasSoundChoice ? soundTracks : undefined,
    chooseSound: (track: number) => stream.current?.chooseSound(track),
    retry() {
      setProblems({});
      setLightProblem(undefined);
      setAttempt(attempt + 1);
    },
  };
  if (light.isUsed) {
    return {
      ...common,
      problem: lightProblem?.edition === lightEdition ? lightProblem?.problem : undefined,
      quality: "light",
      qualities: hasOther ? LIGHT_OR_FULL : [],
      chooseQuality(next: Quality) {
        if (next !== "light") light.leave();
      },
    };
  }

  // An original has no choice of sound, and the track that a browser picks from it may be silent.
  const hidesOriginal = originalWithheld || originalFails || hasSoundChoice || renditions.length === 0;
  return {
    ...common,
    problem: usesCopy ? problems.copy : problems.original,
    quality: usesCopy ? (quality === "original" ? "auto" : quality) : "original",
    qualities: copyUrl
      ? [
          { value: "auto", label: "Auto" },
          ...renditions.map((size, index) => ({ value: String(index), label: `${size}p` })).reverse(),
          ...(usesCopy && (hidesOriginal || !mayPlay(video))
            ? []
            : [{ value: "original", label: "Original" }]),
        ]
      : [],
    chooseQuality(next: Quality) {
      setQuality(next);
      if (next === "original") return;
      setProblems(({ original }) => ({ original }));
      stream.current?.choose(next === "auto" ? -1 : Number(next));
    },
  };
}
