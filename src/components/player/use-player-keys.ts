import type { MediaController } from "media-chrome";
import { type RefObject, useEffect } from "react";
import { isChord, isFree, keyOf } from "../blocks/shortcuts";

const TOGGLES = [" ", "k", "m", "f", "c", "p", "?"];
/** These go on while they are held. */
const STEPS = ["j", "l", "<", ">", "ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"];

/** Whether the focused element, or the page's scrolling, has a use of its own for the key. */
function isSpokenFor(key: string, focused: Element, player: Element): boolean {
  if (key === " ") return focused.matches("button, input, select, summary");
  if (!key.startsWith("Arrow")) return false;
  if (focused.matches("select, media-time-range, media-volume-range")) return true;
  return (key === "ArrowUp" || key === "ArrowDown") && !player.contains(focused);
}

/**
 * Hands the page's keys to the player. Media Chrome's own listener needs the focus, knows only Latin layouts
 * and takes Ctrl-C for C.
 */
export function usePlayerKeys(ref: RefObject<HTMLVideoElement | null>): void {
  useEffect(() => {
    function onKey(event: KeyboardEvent) {
      const video = ref.current;
      const player = video?.closest<MediaController>("media-controller");
      if (!video || !player || player.inert || isChord(event) || !isFree(event, player)) return;
      const key = keyOf(event);
      const target = event.target instanceof Element ? event.target : document.body;
      if (![...TOGGLES, ...STEPS].includes(key) || isSpokenFor(key, target, player)) return;
      event.preventDefault();
      if (event.repeat && TOGGLES.includes(key)) return;
      // The controls show themselves for a key that is released inside the player.
      if (target === document.body) video.focus({ preventScroll: true });
      // They skip from the last time that an event told them, which a quick second press outruns.
      video.dispatchEvent(new Event("timeupdate"));
      const press: Partial<KeyboardEvent> = { key, target, shiftKey: event.shiftKey };
      player.keyboardShortcutHandler(press as KeyboardEvent);
    }
    window.addEventListener("keydown", onKey);
    return () => window.removeEventListener("keydown", onKey);
  }, [ref]);
}
