import { ArrowDownUp, type LucideIcon, Search, Tag } from "lucide-react";
import { type ComponentProps, useEffect, useEffectEvent, useRef, useState } from "react";
import type { FileFilter } from "@/api/schemas/library";
import { cn } from "@/lib/utils";
import { Input } from "../ui/input";
import { NativeSelect, NativeSelectOption } from "../ui/native-select";
import { isChord, isFree, keyOf } from "../blocks/shortcuts";
import { LayoutChoice } from "./layout-choice";
import { useTags } from "./queries";
import { isSameTag } from "./tag-spelling";
import { sorts } from "./use-filter";

interface ToolbarProps {
  filter: FileFilter;
  onChange(changes: FileFilter): void;
}

const TYPING_PAUSE_MS = 120;

export function Toolbar({ filter, onChange }: ToolbarProps) {
  const [wantsTags, setWantsTags] = useState(false);
  const tags = useTags(wantsTags)?.tags ?? [];
  const { tag = "" } = filter;
  const listed = tags.find(({ name }) => isSameTag(name, tag))?.name;
  const wantTags = () => setWantsTags(true);

  return (
    <div role="search" onFocus={wantTags} onPointerEnter={wantTags} className="flex w-full gap-1.5 sm:gap-2">
      <SearchField value={filter.q ?? ""} onChange={(q) => onChange({ q })} />
      <FilterSelect
        aria-label="Tag"
        icon={Tag}
        className="sm:ml-auto sm:w-40"
        value={listed ?? tag}
        onChange={({ target }) => onChange({ tag: target.value })}
      >
        <NativeSelectOption value="">All tags</NativeSelectOption>
        {tag && !listed && <NativeSelectOption dir="auto">{tag}</NativeSelectOption>}
        {tags.map(({ name, count }) => (
          <NativeSelectOption key={name} value={name} dir="auto">
            {name} ({count})
          </NativeSelectOption>
        ))}
      </FilterSelect>
      <FilterSelect
        aria-label="Sort"
        icon={ArrowDownUp}
        className="sm:w-30"
        value={filter.sort ?? "newest"}
        onChange={({ target }) => onChange({ sort: target.value as FileFilter["sort"] })}
      >
        {Object.entries(sorts).map(([sort, label]) => (
          <NativeSelectOption key={sort} value={sort}>
            {label}
          </NativeSelectOption>
        ))}
      </FilterSelect>
      <LayoutChoice />
    </div>
  );
}

/** On a phone it shows only its icon. */
function FilterSelect({
  icon: Icon,
  className,
  ...props
}: ComponentProps<typeof NativeSelect> & { icon: LucideIcon }) {
  return (
    <div
      className={cn(
        "relative w-11 shrink-0 *:first:w-full max-sm:**:data-[slot=native-select-icon]:hidden",
        className,
      )}
    >
      <NativeSelect title={props["aria-label"]} className="max-sm:px-0 max-sm:text-transparent" {...props} />
      <Icon className="pointer-events-none absolute inset-0 m-auto size-4 text-muted-foreground sm:hidden" />
    </div>
  );
}

function SearchField({ value, onChange }: { value: string; onChange(value: string): void }) {
  const field = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState<string>();
  if (typed === value) setTyped(undefined);

  const search = useEffectEvent(onChange);
  useEffect(() => {
    if (typed === undefined) return;
    const timer = setTimeout(() => search(typed), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);

  useEffect(() => {
    const focusOnSlash = (event: KeyboardEvent) => {
      if (keyOf(event) !== "/" || isChord(event) || !isFree(event)) return;
      event.preventDefault();
      field.current?.focus();
    };
    window.addEventListener("keydown", focusOnSlash);
    return () => window.removeEventListener("keydown", focusOnSlash);
  }, []);

  return (
    <div className="relative min-w-0 grow sm:max-w-sm">
      <Search className="pointer-events-none absolute top-1/2 left-3 size-4 -translate-y-1/2 text-muted-foreground" />
      <Input
        dir="auto"
        ref={field}
        type="search"
        aria-label="Search"
        aria-keyshortcuts="/"
        placeholder="Search"
        maxLength={200}
        className="pl-9"
        value={typed ?? value}
        onChange={({ target }) => setTyped(target.value)}
      />
    </div>
  );
}
