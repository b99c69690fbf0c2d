import { useSyncExternalStore } from "react";

const never = () => () => {};

/** The key that shortcuts such as Ctrl-K are pressed with on this device. */
export function useModifierName(): string {
  return useSyncExternalStore(
    never,
    () => (/Mac|iP/.test(navigator.platform) ? "⌘" : "Ctrl"),
    () => "Ctrl",
  );
}
