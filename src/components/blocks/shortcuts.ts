type Press = Pick<KeyboardEvent, "key" | "code" | "shiftKey">;

const OTHER_SCRIPT = /^(?!\p{Script=Latin})[\p{L}\p{M}]/u;

/** What a US keyboard has in these places, without Shift and with it. */
const US_SIGNS: Record<string, string> = { Comma: ",<", Period: ".>", Slash: "/?" };

/**
 * The key that a press stands for in a shortcut, with letters in lower case. Latin layouts such as Dvorak and
 * AZERTY go by what is typed. Those of other scripts go by the key's place, where its cap shows the Latin too.
 */
export function keyOf({ key, code, shiftKey }: Press): string {
  // Russian and Hebrew have their full stop there.
  if (code === "Slash" && key === "." && !shiftKey) return "/";
  if (!OTHER_SCRIPT.test(key)) return key.length === 1 ? key.toLowerCase() : key;
  return /^Key([A-Z])$/.exec(code)?.[1]?.toLowerCase() ?? US_SIGNS[code]?.[Number(shiftKey)] ?? key;
}

/** Whether Ctrl, Command or Alt is held. Windows reports AltGr, which only picks a character, as Ctrl and Alt. */
export function isChord(event: KeyboardEvent): boolean {
  return (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
}

/** Whether a press is free to be a shortcut: not taken, not typing, in no menu, and in no dialog but that of `home`. */
export function isFree({ target, defaultPrevented, isComposing }: KeyboardEvent, home?: Element): boolean {
  if (defaultPrevented || isComposing) return false;
  const focused = target instanceof Element ? target : document.body;
  if (focused.closest("input, textarea, [role=menu]")) return false;
  return focused.closest("[role=dialog]") === (home?.closest("[role=dialog]") ?? null);
}
