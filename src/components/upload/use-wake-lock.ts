import { useEffect, useState } from "react";

/** An iPhone can take minutes to hand over a long video, and not every browser says when its picker is dismissed. */
const LONGEST_PICKING_MS = 5 * 60_000;
/** From the picker's closing until its uploads have begun. */
const HANDOVER_MS = 10_000;

/**
 * Keeps the screen on, where the browser can. Safari allows that only within seconds of a tap, and the last tap
 * before an upload is the one that opens the picker. So the lock is taken then, and failing that at the next tap.
 */
export function useWakeLock(isBusy: boolean): void {
  const wanted = useIsPicking() || isBusy;
  useEffect(() => {
    if (!wanted || !("wakeLock" in navigator)) return;
    const listening = new AbortController();
    let lock: Promise<WakeLockSentinel | undefined> = Promise.resolve(undefined);
    function hold() {
      lock = lock.then((held) => {
        if ((held && !held.released) || document.hidden || listening.signal.aborted) return held;
        return navigator.wakeLock.request("screen").catch(() => undefined);
      });
    }
    hold();
    // The lock lapses whenever the tab is hidden.
    for (const type of ["visibilitychange", "pointerup", "keydown"])
      document.addEventListener(type, hold, { capture: true, signal: listening.signal });
    return () => {
      listening.abort();
      void lock.then((held) => held?.release());
    };
  }, [wanted]);
}

function useIsPicking(): boolean {
  const [isPicking, setPicking] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    for (const [type, ms] of Object.entries({ click: LONGEST_PICKING_MS, change: HANDOVER_MS, cancel: 0 })) {
      const listener = ({ target }: Event) => {
        if (!(target instanceof HTMLInputElement && target.type === "file")) return;
        if (type === "click") setPicking(true);
        clearTimeout(timer);
        timer = setTimeout(() => setPicking(false), ms);
      };
      document.addEventListener(type, listener, { capture: true, signal: listening.signal });
    }
    return () => {
      listening.abort();
      clearTimeout(timer);
    };
  }, []);
  return isPicking;
}
