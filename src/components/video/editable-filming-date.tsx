import { useMutation, useQueryClient } from "@tanstack/react-query";
import { Pencil } from "lucide-react";
import { type FormEvent, useState } from "react";
import type { VideoFile } from "@/api/schemas/files";
import { api } from "../api";
import { LIBRARY } from "../gallery/queries";
import { IconButton } from "../blocks/icon-button";
import { Button } from "../ui/button";
import { Modal } from "../blocks/modal";
import { Field, FormError } from "../blocks/field";
import { Input } from "../ui/input";
import { fieldsOf, takenAtFrom } from "../blocks/camera-clock";
import { FilmingDate } from "../blocks/filming-date";
import { videoKey } from "./use-video";

export function EditableFilmingDate({ video }: { video: VideoFile }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <span className="flex items-center justify-end gap-1">
      <FilmingDate video={video} />
      <IconButton
        icon={Pencil}
        label="Correct the date of filming"
        className="-my-1.5 -mr-2 touch:-my-3 touch:-mr-3.5"
        onClick={() => setOpen(true)}
      />
      {isOpen && <CorrectionDialog video={video} onClose={() => setOpen(false)} />}
    </span>
  );
}

function CorrectionDialog({ video, onClose }: { video: VideoFile; onClose(): void }) {
  const client = useQueryClient();
  const [first] = useState(() => fieldsOf(video));
  const { mutate, error, isPending } = useMutation({
    async mutationFn(takenAt: string | null) {
      const edited = await api("PATCH /api/files/{id}", { params: { id: video.id }, body: { takenAt } });
      await client.cancelQueries({ queryKey: videoKey(video.id) });
      client.setQueryData(videoKey(video.id), edited);
      void client.invalidateQueries({ queryKey: [LIBRARY] });
    },
    onSuccess: onClose,
    meta: { showsOwnError: true },
  });

  function save(event: FormEvent<HTMLFormElement>) {
    event.preventDefault();
    const fields = new FormData(event.currentTarget);
    const [day, time] = [String(fields.get("day")), String(fields.get("time"))];
    // The fields have no seconds, which saving them unchanged would lose.
    if (day === first.day && time === first.time) onClose();
    else mutate(takenAtFrom(video, day, time));
  }

  return (
    <Modal title="Date of filming" description="The file itself stays as it is." onClose={onClose}>
      <form onSubmit={save} className="grid gap-4">
        <div className="grid gap-3 sm:grid-cols-2">
          <Field label="Day">
            <Input type="date" name="day" required max="9999-12-31" defaultValue={first.day} />
          </Field>
          <Field label="Time, if you know it">
            <Input type="time" name="time" defaultValue={first.time} />
          </Field>
        </div>
        <FormError error={error} />
        <div className="flex flex-wrap gap-2">
          <Button type="button" variant="outline" disabled={isPending} onClick={() => mutate("")}>
            Use the file’s date
          </Button>
          {video.takenAt && (
            <Button type="button" variant="outline" disabled={isPending} onClick={() => mutate(null)}>
              Clear
            </Button>
          )}
          <Button type="submit" className="ml-auto">
            Save
          </Button>
        </div>
      </form>
    </Modal>
  );
}
