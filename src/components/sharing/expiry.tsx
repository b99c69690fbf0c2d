import { Field } from "../blocks/field";
import { NativeSelect, NativeSelectOption } from "../ui/native-select";
import { LocalDate } from "../blocks/local-date";

const choices = { "": "Never", 1: "In a day", 7: "In a week", 30: "In 30 days", 365: "In a year" };

export function ExpiryField({ days }: { days?: keyof typeof choices }) {
  return (
    <Field label="Expires">
      <NativeSelect name="days" defaultValue={days ?? ""}>
        {Object.entries(choices).map(([value, label]) => (
          <NativeSelectOption key={value} value={value}>
            {label}
          </NativeSelectOption>
        ))}
      </NativeSelect>
    </Field>
  );
}

/** A length of time and not a date, since this browser's clock may be wrong. */
export function expirySeconds(form: FormData): number | undefined {
  return Number(form.get("days")) * 24 * 3600 || undefined;
}

export function Expiry({ at, expired = false }: { at: string | null; expired?: boolean }) {
  if (!at) return "Never expires";
  return (
    <>
      {expired ? "Expired" : "Expires"} <LocalDate iso={at} />
    </>
  );
}
