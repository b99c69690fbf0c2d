import { CloudUpload, FolderUp } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../ui/button";
import type { Picker } from "./use-picker";

/** The invitation to upload, where a page has little else. The drop itself is taken by the whole window. */
export function DropZone({
  picker,
  title,
  children,
}: {
  picker: Picker;
  title: string;
  children: ReactNode;
}) {
  return (
    <section
      aria-label="Upload"
      className="flex flex-col items-center gap-5 rounded-2xl border border-dashed border-primary/35 bg-primary/4 px-5 py-10 text-center sm:py-16"
    >
      <span className="grid size-14 place-items-center rounded-2xl bg-primary text-primary-foreground shadow-lg shadow-primary/25">
        <CloudUpload className="size-7" />
      </span>
      <div className="max-w-md">
        <h2 className="text-xl font-semibold tracking-tight text-balance sm:text-2xl">{title}</h2>
        <p className="mt-2 text-sm/relaxed text-balance text-muted-foreground">{children}</p>
      </div>
      <div className="flex gap-2">
        <Button size="lg" data-choose-videos onClick={picker.chooseVideos}>
          Choose videos
        </Button>
        <Button size="lg" variant="outline" onClick={picker.chooseFolder}>
          <FolderUp /> Folder
        </Button>
      </div>
    </section>
  );
}
