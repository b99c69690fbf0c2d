import { CloudUpload } from "lucide-react";
import { useEffect, useState } from "react";
import { toast } from "sonner";
import { filesOfDrop } from "./picking";
import type { Uploader } from "./uploader";

/** Makes the whole window take a drop, and says so while files are dragged over it. */
export function WindowDrop({ uploader }: { uploader: Uploader }) {
  // Each element that the pointer crosses fires an enter and a leave of its own.
  const [depth, setDepth] = useState(0);

  useEffect(() => {
    const listening = new AbortController();
    const onFiles = (
      type: "dragenter" | "dragover" | "dragleave" | "drop",
      handle?: (event: DragEvent) => void,
    ) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        handle?.(event);
      };
      window.addEventListener(type, listener, { signal: listening.signal });
    };
    onFiles("dragenter", () => {
      uploader.expectFiles();
      setDepth((value) => value + 1);
    });
    onFiles("dragleave", () => setDepth((value) => Math.max(0, value - 1)));
    onFiles("dragover");
    onFiles("drop", (event) => {
      setDepth(0);
      filesOfDrop(event).then(
        (picked) => (picked.length > 0 ? uploader.add(picked) : void toast("There were no files in that.")),
        () => toast.error("The browser could not read what was dropped. Try choosing the files instead."),
      );
    });
    return () => listening.abort();
  }, [uploader]);

  if (depth === 0) return null;
  return (
    <div className="pointer-events-none fixed inset-0 z-50 bg-background/90 p-4 backdrop-blur-sm">
      <div className="flex size-full flex-col items-center justify-center gap-3 rounded-2xl border-2 border-dashed border-primary text-xl font-semibold">
        <CloudUpload className="size-12 text-primary" />
        Drop to upload
      </div>
    </div>
  );
}
