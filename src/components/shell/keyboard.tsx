import { createContext, type ReactNode, use, useEffect, useState } from "react";
import { isChord, isFree, keyOf } from "../blocks/shortcuts";
import { CommandMenu } from "./command-menu";
import { KeysDialog } from "./keys-dialog";

type Shown = "commands" | "keys";

const ShowContext = createContext<(dialog: Shown) => void>(() => {});

/** Gives the function that opens the command menu or the list of keys. */
export const useKeyboardDialogs = () => use(ShowContext);

/** Opens the command menu on Ctrl-K, and the list of keys on `?`. */
export function KeyboardProvider({ isOwner, children }: { isOwner: boolean; children: ReactNode }) {
  const [shown, show] = useState<Shown>();
  useEffect(() => {
    function onKey(event: KeyboardEvent) {
      const key = keyOf(event);
      if (key === "k" && (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey) {
        event.preventDefault();
        // Another dialog may hold what the user has typed.
        const isBusy = document.querySelector("[role=dialog]") !== null;
        show((now) => (now === "commands" ? undefined : isBusy ? now : "commands"));
      } else if (key === "?" && !isChord(event) && isFree(event)) {
        event.preventDefault();
        show("keys");
      }
    }
    // On the document, which hears before the window, where the player listens.
    document.addEventListener("keydown", onKey);
    return () => document.removeEventListener("keydown", onKey);
  }, []);
  const close = () => show(undefined);
  return (
    <ShowContext value={show}>
      {children}
      {shown === "commands" && (
        <CommandMenu isOwner={isOwner} onShowKeys={() => show("keys")} onClose={close} />
      )}
      {shown === "keys" && <KeysDialog isOwner={isOwner} onClose={close} />}
    </ShowContext>
  );
}
