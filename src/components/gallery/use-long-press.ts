import { type MouseEvent, type PointerEvent, useEffect, useRef } from "react";

const HOLD_MS = 450;
const MOST_DRIFT_PX = 10;

/** Gives the handlers by which a finger that rests on an element calls `onLongPress`, in place of a click. */
export function useLongPress(onLongPress: (() => void) | undefined) {
  const press = useRef<{ x: number; y: number; timer: number; hasFired: boolean }>(undefined);
  const stop = () => clearTimeout(press.current?.timer);
  useEffect(() => stop, []);
  if (!onLongPress) return {};

  function fire() {
    stop();
    if (!press.current || press.current.hasFired) return;
    press.current.hasFired = true;
    onLongPress?.();
  }
  return {
    onPointerDown({ pointerType, clientX: x, clientY: y }: PointerEvent) {
      stop();
      press.current =
        pointerType === "mouse"
          ? undefined
          : { x, y, timer: window.setTimeout(fire, HOLD_MS), hasFired: false };
    },
    onPointerMove({ clientX, clientY }: PointerEvent) {
      if (press.current && Math.hypot(clientX - press.current.x, clientY - press.current.y) > MOST_DRIFT_PX)
        stop();
    },
    onPointerUp: stop,
    onPointerCancel: stop,
    // Android would offer its own menu for the link, and may be set to do so sooner.
    onContextMenu(event: MouseEvent) {
      if (!press.current) return;
      event.preventDefault();
      fire();
    },
    onClickCapture(event: MouseEvent) {
      if (!press.current?.hasFired) return;
      press.current = undefined;
      event.preventDefault();
      event.stopPropagation();
    },
  };
}
