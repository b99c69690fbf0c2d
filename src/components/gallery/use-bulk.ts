import { useMutation, useQueryClient } from "@tanstack/react-query";
import { type ExternalToast, toast } from "sonner";
import type { BodyOf } from "@/api/endpoints";
import { limits } from "@/api/limits";
import { plural } from "@/api/units";
import { api } from "../api";
import { LIBRARY, WAITING } from "./queries";

type Request = BodyOf<"POST /api/bulk">;

const outcomes: Record<Request["action"], string> = {
  tag: "tagged",
  untag: "untagged",
  trash: "moved to the trash",
  restore: "restored",
  delete: "deleted for ever",
  approve: "approved",
};

let lastOutcome: string | number | undefined;

/** Each outcome replaces the last, since a stack of them would cover the first row of cards. */
function announce(outcome: string, options?: ExternalToast): void {
  if (lastOutcome !== undefined) toast.dismiss(lastOutcome);
  lastOutcome = toast.success(outcome, options);
}

async function runBulk({ ids, ...rest }: Request) {
  const failed = [];
  for (let at = 0; at < ids.length; at += limits.idsPerCall) {
    const body = { ...rest, ids: ids.slice(at, at + limits.idsPerCall) };
    failed.push(...(await api("POST /api/bulk", { body, keepalive: true })).failed);
  }
  return failed;
}

/** Does one thing to any number of videos, and says how it went. */
export function useBulk() {
  const client = useQueryClient();
  const mutation = useMutation({
    mutationFn: runBulk,
    onSuccess(failed, { action, ids }) {
      const [failure] = failed;
      const refused = failed.filter(({ error }) => error.code === "storage_full").map(({ id }) => id);
      if (action === "trash" && refused.length > 0) {
        toast.error("The storage is too full to move anything to the trash", {
          description: `Deleting ${plural(refused.length, "video")} for ever frees space, and can't be undone.`,
          action: {
            label: "Delete for ever",
            onClick: () => mutation.mutate({ action: "delete", ids: refused, skipTrash: true }),
          },
          duration: 30_000,
        });
      } else if (failure)
        toast.error(
          `${plural(failed.length, "video")} could not be ${outcomes[action]}. ${failure.error.message}`,
        );
      if (failed.length === ids.length) return;
      const undo = { label: "Undo", onClick: () => mutation.mutate({ action: "restore", ids }) };
      const options = action === "trash" ? { action: undo, duration: 10_000 } : undefined;
      announce(`${plural(ids.length - failed.length, "video")} ${outcomes[action]}`, options);
    },
    onSettled() {
      void client.invalidateQueries({ queryKey: [WAITING] });
      return client.invalidateQueries({ queryKey: [LIBRARY] });
    },
  });
  return mutation;
}
