import { useVirtualizer } from "@tanstack/react-virtual";
import { type ReactNode, useRef, useState } from "react";
import { cn } from "@/lib/utils";

interface TrayListProps<Row> {
  rows: Row[];
  /** It shares the tray with another list. */
  isShort: boolean;
  renderRow(row: Row): ReactNode;
}

/** Renders only the rows near the view, since a dropped folder can hold thousands. */
export function TrayList<Row extends { key: string }>({
  rows: ranked,
  isShort,
  renderRow,
}: TrayListProps<Row>) {
  const scroller = useRef<HTMLDivElement>(null);
  // Under the pointer the order holds still, or a click on Cancel could land on another upload.
  const [places, setPlaces] = useState<Map<string, number>>();
  const placeOf = ({ key }: Row) => places?.get(key) ?? ranked.length;
  const rows = places ? ranked.toSorted((a, b) => placeOf(a) - placeOf(b)) : ranked;
  // eslint-disable-next-line react-hooks/incompatible-library -- nothing memoizes what it gives.
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    getItemKey: (index) => rows[index]?.key ?? index,
    estimateSize: () => 72,
    overscan: 12,
    useFlushSync: false,
  });
  const items = list.getVirtualItems();
  return (
    <div
      ref={scroller}
      onPointerEnter={() => setPlaces(new Map(ranked.map(({ key }, place) => [key, place])))}
      onPointerLeave={() => setPlaces(undefined)}
      className={cn(
        "overflow-y-auto overscroll-contain",
        isShort ? "max-h-[min(13rem,20dvh)]" : "max-h-[min(24rem,40dvh)]",
      )}
    >
      <ul style={{ height: list.getTotalSize(), paddingTop: items[0]?.start }}>
        {items.map(({ key, index }) => (
          <li
            key={key}
            ref={list.measureElement}
            data-index={index}
            aria-posinset={index + 1}
            aria-setsize={rows.length}
          >
            {rows[index] && renderRow(rows[index])}
          </li>
        ))}
      </ul>
    </div>
  );
}
