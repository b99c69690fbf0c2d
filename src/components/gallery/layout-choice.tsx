"use client";

import { Grid2x2, Grid3x3, List, RectangleHorizontal } from "lucide-react";
import { createContext, type ReactNode, use, useMemo, useState } from "react";
import { IconButton } from "../blocks/icon-button";
import { Menu } from "../blocks/menu";
import { DropdownMenuLabel, DropdownMenuRadioGroup, DropdownMenuRadioItem } from "../ui/dropdown-menu";
import { type Layout, LAYOUT_COOKIE, layouts, parseLayout } from "./layouts";

const YEAR_SECONDS = 365 * 24 * 3600;
const ICONS = { small: Grid3x3, medium: Grid2x2, large: RectangleHorizontal, list: List };

const LayoutContext = createContext<{ layout: Layout; setLayout?(layout: Layout): void }>({
  layout: "medium",
});

export const useLayout = () => use(LayoutContext).layout;

export function LayoutProvider({ first, children }: { first: Layout; children: ReactNode }) {
  const [layout, setLayout] = useState(first);
  return <LayoutContext value={useMemo(() => ({ layout, setLayout }), [layout])}>{children}</LayoutContext>;
}

export function LayoutChoice() {
  const { layout, setLayout } = use(LayoutContext);
  function choose(value: string) {
    setLayout?.(parseLayout(value));
    document.cookie = `${LAYOUT_COOKIE}=${value}; path=/; max-age=${YEAR_SECONDS}; samesite=lax`;
  }
  return (
    <Menu trigger={<IconButton icon={ICONS[layout]} label="Layout" variant="outline" size="icon" />}>
      <DropdownMenuLabel>Layout</DropdownMenuLabel>
      <DropdownMenuRadioGroup value={layout} onValueChange={choose}>
        {Object.entries(layouts).map(([value, label]) => (
          <DropdownMenuRadioItem key={value} value={value}>
            {label}
          </DropdownMenuRadioItem>
        ))}
      </DropdownMenuRadioGroup>
    </Menu>
  );
}
