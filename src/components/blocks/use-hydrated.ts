import { useSyncExternalStore } from "react";

const never = () => () => {};

/** False on the server, and while the browser takes over the server's page, which it must first draw alike. */
export function useHydrated(): boolean {
  return useSyncExternalStore(
    never,
    () => true,
    () => false,
  );
}
