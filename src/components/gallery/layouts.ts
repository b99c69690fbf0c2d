/** How a list of videos is laid out. A cookie holds the choice, so that the server's page is right at once. */
export const layouts = { small: "Small cards", medium: "Medium cards", large: "Large cards", list: "List" };
export type Layout = keyof typeof layouts;

export const LAYOUT_COOKIE = "bucketreel_layout";

export const parseLayout = (text = ""): Layout =>
  Object.hasOwn(layouts, text) ? (text as Layout) : "medium";

export const gridClasses: Record<Layout, string> = {
  small:
    "grid-cols-3 gap-x-2 gap-y-4 sm:grid-cols-[repeat(auto-fill,minmax(10.5rem,1fr))] sm:gap-x-4 sm:gap-y-5",
  medium:
    "grid-cols-2 gap-x-3 gap-y-5 sm:grid-cols-[repeat(auto-fill,minmax(15rem,1fr))] sm:gap-x-5 sm:gap-y-7",
  large: "grid-cols-1 gap-y-6 sm:grid-cols-[repeat(auto-fill,minmax(22rem,1fr))] sm:gap-x-6 sm:gap-y-8",
  list: "grid-cols-1 gap-y-0",
};
