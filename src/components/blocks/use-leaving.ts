import { useEffect, useEffectEvent } from "react";

/** Calls `save` when a field may vanish with no blur: on Back, a reload, a closed dialog or a hidden tab. */
export function useLeaving(save: () => void): void {
  const leave = useEffectEvent(save);
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    window.addEventListener("pagehide", () => leave(), { signal });
    // A phone may end a hidden page with no further event.
    document.addEventListener("visibilitychange", () => document.hidden && leave(), { signal });
    return () => {
      listening.abort();
      leave();
    };
  }, []);
}
