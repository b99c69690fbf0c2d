import { type KeyboardEvent, useState } from "react";
import { cn } from "@/lib/utils";
import { useLeaving } from "../blocks/use-leaving";

interface EditableTextProps {
  label: string;
  value: string;
  placeholder?: string;
  maxLength: number;
  multiline?: boolean;
  className?: string;
  onSave(value: string): Promise<unknown>;
}

/** Text that is edited where it stands. Leaving it saves, and Escape undoes. What fails to save stays in it. */
export function EditableText({ label, value, multiline, className, onSave, ...props }: EditableTextProps) {
  const [draft, setDraft] = useState<string>();
  const text = draft ?? value;

  function save() {
    if (text === value) return setDraft(undefined);
    onSave(text).then(
      () => setDraft((latest) => (latest === text ? undefined : latest)),
      () => undefined,
    );
  }

  useLeaving(save);

  function onKeyDown(event: KeyboardEvent) {
    if (event.nativeEvent.isComposing) return;
    if (event.key === "Escape") setDraft(undefined);
    if (event.key !== "Enter" || (multiline && !event.ctrlKey && !event.metaKey)) return;
    event.preventDefault();
    save();
  }

  const box = "col-start-1 row-start-1 min-w-0 px-2 py-1 touch:py-2.5 wrap-anywhere whitespace-pre-wrap";
  return (
    <div className={cn("-mx-2 grid", className)}>
      {/* It gives the field the height of its text. */}
      <div aria-hidden className={cn(box, "invisible")}>
        {text}{" "}
      </div>
      <textarea
        aria-label={label}
        dir="auto"
        rows={1}
        value={text}
        onChange={({ target }) => setDraft(target.value)}
        onBlur={save}
        onKeyDown={onKeyDown}
        className={cn(
          box,
          "resize-none overflow-hidden rounded-md outline-offset-0 placeholder:text-muted-foreground hover:bg-accent/60 focus:bg-background",
        )}
        {...props}
      />
    </div>
  );
}
