import { useHydrated } from "./use-hydrated";

/** The key that shortcuts such as Ctrl-K are pressed with on this device. */
export function useModifierName(): string {
  return useHydrated() && /Mac|iP/.test(navigator.platform) ? "⌘" : "Ctrl";
}
