import { CloudUpload, Inbox, LayoutGrid, Link2, type LucideIcon, Settings, Trash2 } from "lucide-react";

export interface Page {
  href: string;
  label: string;
  icon: LucideIcon;
}

/** Where the sidebar and the command menu lead. */
export const pages = {
  videos: { href: "/", label: "Videos", icon: LayoutGrid },
  links: { href: "/links", label: "Upload links", icon: Link2 },
  trash: { href: "/trash", label: "Trash", icon: Trash2 },
  held: { href: "/?view=held", label: "From guests", icon: Inbox },
  arriving: { href: "/?view=arriving", label: "Still arriving", icon: CloudUpload },
  settings: { href: "/settings", label: "Settings", icon: Settings },
} satisfies Record<string, Page>;
