import { expect, test } from "vitest";
import { keyOf } from "./shortcuts";

test.each([
  ["Russian", "л", "KeyK", false, "k"],
  ["Russian", "Ю", "Period", true, ">"],
  ["Russian", ".", "Slash", false, "/"],
  ["Greek", "μ", "KeyM", false, "m"],
  ["Hebrew", "ש", "KeyA", false, "a"],
  ["Arabic", "ظ", "Slash", false, "/"],
  ["Hindi", "ि", "KeyF", false, "f"],
  ["Dvorak", "k", "KeyV", false, "k"],
  ["Dvorak", "t", "KeyK", false, "t"],
  ["AZERTY", "q", "KeyA", false, "q"],
  ["AZERTY", ",", "KeyM", false, ","],
  ["AZERTY", "/", "Period", true, "/"],
  ["Turkish", "ç", "Period", false, "ç"],
  ["Caps Lock", "K", "KeyK", false, "k"],
  ["any layout", "ArrowLeft", "ArrowLeft", false, "ArrowLeft"],
])("with %s, %s on %s (Shift: %s) stands for %s", (_layout, key, code, shiftKey, expected) => {
  expect(keyOf({ key, code, shiftKey })).toBe(expected);
});
