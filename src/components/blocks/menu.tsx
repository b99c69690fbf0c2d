import { type ReactElement, type ReactNode, useRef, useState } from "react";
import { DropdownMenu, DropdownMenuContent, DropdownMenuTrigger } from "../ui/dropdown-menu";

/** A button's menu, for a page that is scrolled by touch and whose items may open dialogs. */
export function Menu({ trigger, children }: { trigger: ReactElement; children: ReactNode }) {
  const [isOpen, setOpen] = useState(false);
  const opensOnClick = useRef(false);
  return (
    <DropdownMenu modal={false} open={isOpen} onOpenChange={setOpen}>
      <DropdownMenuTrigger
        asChild
        // Radix opens a menu as soon as it is touched, even by a finger that is about to scroll.
        onPointerDown={(event) => {
          opensOnClick.current = event.pointerType !== "mouse" && !isOpen;
          if (opensOnClick.current) event.preventDefault();
        }}
        // A screen reader's click comes with no pointer.
        onClick={({ detail }) => (opensOnClick.current || detail === 0) && setOpen(true)}
      >
        {trigger}
      </DropdownMenuTrigger>
      <DropdownMenuContent
        align="end"
        className="min-w-44"
        onCloseAutoFocus={(event) => document.querySelector("[role=dialog]") && event.preventDefault()}
      >
        {children}
      </DropdownMenuContent>
    </DropdownMenu>
  );
}
