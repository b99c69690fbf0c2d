interface BarSelectProps {
  label: string;
  value: string;
  options: { value: string; label: string }[];
  onChange(value: string): void;
}

/** A choice in the player's bar. */
export function BarSelect({ label, value, options, onChange }: BarSelectProps) {
  return (
    <select
      aria-label={label}
      value={value}
      onChange={({ target }) => onChange(target.value)}
      // The player would take the arrow keys for its own.
      onKeyDown={(event) => event.stopPropagation()}
      className="h-10 cursor-pointer appearance-none rounded-lg px-2 text-center text-sm scheme-dark -outline-offset-2 *:bg-zinc-900 hover:bg-white/15"
    >
      {options.map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))}
    </select>
  );
}
