import { X } from "lucide-react";
import Link from "next/link";
import { useId, useRef, useState } from "react";
import { limits } from "@/api/limits";
import { distinctTags } from "@/api/tags";
import { Input } from "../ui/input";
import { useLeaving } from "../blocks/use-leaving";
import { useTags } from "./queries";
import { isSameTag, readTags } from "./tag-spelling";

interface TagEditorProps {
  tags: string[];
  /** Without these two, the tags are only shown. */
  onAdd?(tags: string[]): Promise<unknown>;
  /** Gets each spelling of the one tag. */
  onRemove?(spellings: string[]): void;
  autoFocus?: boolean;
}

export function TagEditor({ tags, onAdd, onRemove, autoFocus }: TagEditorProps) {
  return (
    <div className="flex flex-wrap items-center gap-2">
      {distinctTags(tags).map((tag) => (
        <span
          key={tag}
          className="flex h-8 max-w-full items-center rounded-full bg-secondary px-3 text-sm text-secondary-foreground has-[button]:pr-1 touch:h-11 touch:px-4 touch:has-[button]:pr-0"
        >
          <Link
            href={`/?tag=${encodeURIComponent(tag)}`}
            prefetch={false}
            dir="auto"
            className="truncate leading-8 hover:underline touch:leading-11"
          >
            {tag}
          </Link>
          {onRemove && (
            <button
              type="button"
              aria-label={`Remove the tag ${tag}`}
              onClick={() => onRemove(tags.filter((each) => isSameTag(each, tag)))}
              title="Remove this tag"
              className="ml-0.5 grid shrink-0 place-content-center rounded-full p-1.5 text-muted-foreground hover:text-foreground touch:ml-0"
            >
              <X className="size-3.5" />
            </button>
          )}
        </span>
      ))}
      {onAdd && <TagField tags={tags} onAdd={onAdd} autoFocus={autoFocus} />}
    </div>
  );
}

/** Enter adds what was typed, and so does leaving the field. What fails to be added comes back into it. */
function TagField({ tags, onAdd, autoFocus }: TagEditorProps & Required<Pick<TagEditorProps, "onAdd">>) {
  const listId = useId();
  const [focused, setFocused] = useState(false);
  const known = useTags(focused)?.tags.map(({ name }) => name) ?? [];
  const offered = distinctTags([...tags, ...known]).filter((tag) => !tags.includes(tag));
  // Not a ref of React's, which is emptied before `useLeaving` reads the text.
  const field = useRef<HTMLInputElement>(undefined);

  function add() {
    const input = field.current;
    if (!input?.value) return;
    const typed = input.value;
    const added = readTags(typed, [...tags, ...known]);
    input.value = "";
    if (added.length > 0) onAdd(added).catch(() => (input.value ||= typed));
  }
  useLeaving(add);

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        add();
      }}
    >
      <Input
        dir="auto"
        ref={(input) => void (field.current = input ?? field.current)}
        aria-label="Add a tag"
        placeholder="Add a tag"
        list={listId}
        autoComplete="off"
        autoFocus={autoFocus}
        enterKeyHint="done"
        maxLength={limits.tagLength}
        onFocus={() => setFocused(true)}
        // It stays the active element when only the window loses the focus, as to a layout switcher.
        onBlur={({ target }) => target !== document.activeElement && add()}
        className="h-8 w-32 rounded-full border-dashed shadow-none"
      />
      <datalist id={listId}>
        {offered.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </form>
  );
}
