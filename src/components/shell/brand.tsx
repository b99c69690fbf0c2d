/** The product's mark and name, in the theme's colour. */
export function Brand() {
  return (
    <>
      <svg aria-hidden viewBox="0 0 32 32" className="size-6 shrink-0">
        <path
          className="fill-primary"
          d="M3 6.5A2.5 2.5 0 0 1 5.5 4h21A2.5 2.5 0 0 1 29 6.9l-3 19A3.7 3.7 0 0 1 22.3 29H9.7A3.7 3.7 0 0 1 6 25.9Z"
        />
        <path
          className="fill-primary-foreground"
          d="M13 11.7v8.6a.9.9 0 0 0 1.4.8l6.8-4.3a.9.9 0 0 0 0-1.6l-6.8-4.3a.9.9 0 0 0-1.4.8Z"
        />
      </svg>
      <span className="font-semibold tracking-tight">Bucketreel</span>
    </>
  );
}
