import type { KeyboardEvent } from "react";
import type { Selection } from "./use-selection";

/** The arrows move among a grid's cards, and with Shift select on their way. Space selects the card in focus. */
export function onGridKey(event: KeyboardEvent<HTMLUListElement>, selection: Selection | undefined): void {
  const { key, shiftKey, target, currentTarget: grid } = event;
  if (!(target instanceof HTMLElement) || !target.matches("[data-card], [role=checkbox]")) return;
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const items = [...grid.children];
  const at = items.findIndex((item) => item.contains(target));
  const idAt = (index: number) => items[index]?.getAttribute("data-id") ?? "";

  if (key === " " && selection && target.matches("[data-card]")) {
    event.preventDefault();
    return selection.toggle(idAt(at), shiftKey);
  }
  const columns = getComputedStyle(grid).gridTemplateColumns.split(" ").length;
  const steps: Record<string, number> = {
    ArrowLeft: -1,
    ArrowRight: 1,
    ArrowUp: -columns,
    ArrowDown: columns,
  };
  const to = at + (steps[key] ?? NaN);
  const next = items[to]?.querySelector<HTMLElement>("a[data-card], [role=checkbox]");
  if (!next) return;
  event.preventDefault();
  next.focus();
  if (shiftKey) selection?.extend(idAt(at), idAt(to));
}
