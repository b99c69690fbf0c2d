import { plural } from "./units";

/** What a scan says of the archived files that it added. It is empty if there were none. */
export function archivedNotice(count: number): string {
  if (count === 0) return "";
  const [is, it] = count === 1 ? ["is", "it"] : ["are", "them"];
  return ` ${plural(count, "video")} ${is} archived, and can't be played until you restore ${it} in the store's console.`;
}
