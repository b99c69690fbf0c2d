import { Link2, MonitorPlay, Wifi } from "lucide-react";
import { DropZone } from "../upload/drop-zone";
import type { Picker } from "../upload/use-picker";
import { AdoptionOffer } from "./scan";

const PROMISES = [
  {
    icon: Wifi,
    title: "Uploads that finish",
    text: "Lose the connection or close the tab, and a large file goes on where it stopped.",
  },
  {
    icon: Link2,
    title: "A link in seconds",
    text: "Share a video while it is still going up. Nobody needs an account to watch.",
  },
  {
    icon: MonitorPlay,
    title: "Plays everywhere",
    text: "From a phone, a drone or an old camcorder, with captions. The original stays as it is.",
  },
];

/** The owner's gallery before its first video. */
export function Welcome({ picker }: { picker: Picker }) {
  return (
    <div className="mx-auto mt-4 grid max-w-4xl gap-8 lg:mt-12">
      <DropZone picker={picker} title="Your videos, in your own storage">
        <span className="touch:hidden">Drop videos or whole folders anywhere on this page. </span>
        Keep them at full quality, watch them anywhere, and share them by link.
      </DropZone>
      <ul className="grid gap-6 px-1 sm:grid-cols-3">
        {PROMISES.map(({ icon: Icon, title, text }) => (
          <li key={title} className="flex gap-3 text-sm">
            <Icon className="mt-0.5 size-4 shrink-0 text-primary" />
            <div>
              <h3 className="font-medium">{title}</h3>
              <p className="mt-1 text-muted-foreground">{text}</p>
            </div>
          </li>
        ))}
      </ul>
      <AdoptionOffer />
    </div>
  );
}
