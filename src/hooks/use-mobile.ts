import { useSyncExternalStore } from "react";

/** Below Tailwind's `md`. */
const narrowScreen = () => matchMedia("(max-width: 47.99rem)");

function subscribe(onChange: () => void) {
  const query = narrowScreen();
  query.addEventListener("change", onChange);
  return () => query.removeEventListener("change", onChange);
}

export function useIsMobile(): boolean {
  return useSyncExternalStore(
    subscribe,
    () => narrowScreen().matches,
    () => false,
  );
}
