import { useMutation, useQueryClient } from "@tanstack/react-query";
import { limits } from "@/api/limits";
import type { VideoFile } from "@/api/schemas/files";
import { api, SHOWS_OWN_ERROR } from "../api";
import { Field, FormError } from "../blocks/field";
import { Modal } from "../blocks/modal";
import { submitTo } from "../blocks/submit";
import { Button } from "../ui/button";
import { DialogFooter } from "../ui/dialog";
import { Input } from "../ui/input";
import { LIBRARY } from "./queries";

export function RenameDialog({ video: { id, title }, onClose }: { video: VideoFile; onClose(): void }) {
  const client = useQueryClient();
  const { mutate, error, isPending } = useMutation({
    mutationFn: (form: FormData) =>
      api("PATCH /api/files/{id}", { params: { id }, body: { title: String(form.get("title")) } }),
    onSuccess() {
      onClose();
      return client.invalidateQueries({ queryKey: [LIBRARY] });
    },
    meta: SHOWS_OWN_ERROR,
  });
  return (
    <Modal title="Rename this video" description="Downloads keep the file's own name." onClose={onClose}>
      <form onSubmit={submitTo(mutate)} className="grid gap-4">
        <Field label="Title">
          <Input
            name="title"
            dir="auto"
            defaultValue={title}
            maxLength={limits.titleLength}
            autoComplete="off"
          />
        </Field>
        <FormError error={error} />
        <DialogFooter>
          <Button type="button" variant="outline" onClick={onClose}>
            Cancel
          </Button>
          <Button type="submit" disabled={isPending}>
            Save
          </Button>
        </DialogFooter>
      </form>
    </Modal>
  );
}
