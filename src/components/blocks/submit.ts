import type { FormEvent } from "react";

/** A form's `onSubmit` that clears it only on success. React clears a form with an `action` either way. */
export function submitTo(mutate: (fields: FormData, options: { onSuccess(): void }) => void) {
  return (event: FormEvent<HTMLFormElement>) => {
    event.preventDefault();
    const form = event.currentTarget;
    mutate(new FormData(form), { onSuccess: () => form.reset() });
  };
}
