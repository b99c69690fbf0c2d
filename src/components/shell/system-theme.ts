const DARK = "(prefers-color-scheme: dark)";

/** shadcn/ui's themes hang their dark colours on a class. This sets it before the first paint. */
export const SYSTEM_THEME_SCRIPT = `document.documentElement.classList.toggle("dark",matchMedia("${DARK}").matches)`;

/** Keeps that class in step with the system, until the function that this gives is called. */
export function followSystemTheme(): () => void {
  const query = matchMedia(DARK);
  const apply = () => document.documentElement.classList.toggle("dark", query.matches);
  apply();
  query.addEventListener("change", apply);
  return () => query.removeEventListener("change", apply);
}
