import { X } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "../blocks/icon-button";
import { Button } from "../ui/button";
import type { Selection } from "./use-selection";

/** The strip above a grid. It stays in view, and holds the actions while anything is selected. */
export function SelectionBar({
  selection,
  actions,
  children,
}: {
  selection?: Selection;
  actions: ReactNode;
  children: ReactNode;
}) {
  return (
    <div className="sticky top-0 z-30 -mx-4 mt-1 mb-2 flex h-15 items-center gap-1 bg-background px-4 sm:-mx-8 sm:gap-2 sm:px-8">
      {selection?.isSelecting ? (
        <>
          <IconButton icon={X} label="Clear the selection" onClick={selection.clear} />
          <p role="status" className="text-sm font-medium whitespace-nowrap">
            {selection.gathered === undefined
              ? `${selection.selected.length.toLocaleString("en")} selected`
              : `Selecting… ${selection.gathered.toLocaleString("en")}`}
          </p>
          <Button variant="ghost" size="sm" onClick={selection.selectAll} aria-label="Select all">
            All
          </Button>
          <fieldset
            disabled={selection.gathered !== undefined}
            className="ml-auto flex gap-1 sm:gap-2 max-sm:[&_span]:sr-only"
          >
            {actions}
          </fieldset>
        </>
      ) : (
        children
      )}
    </div>
  );
}
