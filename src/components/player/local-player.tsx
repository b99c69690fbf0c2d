import { useCallback, useState } from "react";
import { Modal } from "../blocks/modal";
import { Player } from "./player";

/** Plays a video from the uploader's own disk while it is still going up. */
export function LocalPlayer({ file, onClose }: { file: File; onClose(): void }) {
  const [url, setUrl] = useState<string>();
  const holdUrl = useCallback(() => {
    const held = URL.createObjectURL(file);
    setUrl(held);
    return () => URL.revokeObjectURL(held);
  }, [file]);

  return (
    <Modal
      className="sm:max-w-4xl"
      title={file.name}
      description="Playing from this device. The upload goes on meanwhile."
      onClose={onClose}
    >
      <div ref={holdUrl}>{url && <Player key={url} video={{ url, title: file.name }} autoPlay />}</div>
    </Modal>
  );
}
