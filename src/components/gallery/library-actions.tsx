import { Check, Tag, Trash2 } from "lucide-react";
import { useState } from "react";
import { plural } from "@/api/units";
import { Button } from "../ui/button";
import { Modal } from "../blocks/modal";
import { TagEditor } from "./tag-editor";
import { useBulk } from "./use-bulk";
import type { Selection } from "./use-selection";

/** What the owner can do to the selected videos of the gallery. */
export function LibraryActions({ selection: { selected, clear } }: { selection: Selection }) {
  const { mutate, mutateAsync, isPending } = useBulk();
  const [tagging, setTagging] = useState(false);
  const ids = selected.map(({ id }) => id);
  const held = selected.filter((video) => video.held).map(({ id }) => id);

  return (
    <>
      {held.length > 0 && (
        <Button
          title="Approve"
          variant="outline"
          disabled={isPending}
          onClick={() => mutate({ action: "approve", ids: held }, { onSuccess: clear })}
        >
          <Check /> <span>Approve</span>
        </Button>
      )}
      <Button title="Tag" variant="outline" onClick={() => setTagging(true)}>
        <Tag /> <span>Tag</span>
      </Button>
      <Button
        title="Delete"
        variant="outline"
        disabled={isPending}
        onClick={() => mutate({ action: "trash", ids }, { onSuccess: clear })}
      >
        <Trash2 /> <span>Delete</span>
      </Button>
      {tagging && (
        <Modal
          title={`Tag ${plural(ids.length, "video")}`}
          description="A tag is added to, or taken from, all of them."
          onClose={() => setTagging(false)}
        >
          <TagEditor
            tags={[...new Set(selected.flatMap(({ tags }) => tags))]}
            onAdd={(tags) => mutateAsync({ action: "tag", ids, tags })}
            onRemove={(tags) => mutate({ action: "untag", ids, tags })}
            autoFocus
          />
        </Modal>
      )}
    </>
  );
}
