import { useEffect } from "react";

/** An iPhone or an iPad closes a tab with no question. An iPad calls itself a Mac, but no Mac has a touch screen. */
export const closesUnwarned = () =>
  /iPhone|iPad/.test(navigator.userAgent) ||
  (/Macintosh/.test(navigator.userAgent) && navigator.maxTouchPoints > 1);

export function useLeaveWarning(wanted: boolean): void {
  useEffect(() => {
    if (!wanted) return;
    const warn = (event: BeforeUnloadEvent) => event.preventDefault();
    window.addEventListener("beforeunload", warn);
    return () => window.removeEventListener("beforeunload", warn);
  }, [wanted]);
}

/** Puts the progress before whatever title the page has. It runs on each render, since pages set their own. */
export function useTitleProgress(percent: number | undefined): void {
  useEffect(() => {
    const title = `${percent === undefined ? "" : `${percent}% · `}${document.title.replace(/^\d+% · (?=.*Bucketreel$)/, "")}`;
    if (title !== document.title) document.title = title;
  });
}
