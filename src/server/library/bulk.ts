import type { BodyOf, ResponseOf } from "@/api/endpoints";
import type { Action } from "@/api/endpoints/endpoint";
import { ApiError } from "@/api/errors";
import { limits } from "@/api/limits";
import { distinctTags, withoutTags } from "@/api/tags";
import { assertCan } from "../access/can";
import type { Context } from "../access/context";
import type { Store } from "../records/store";
import { requireEntry } from "../records/entries";
import { inParallel } from "../storage/in-parallel";
import { deleteForever, deleteMarker, moveToTrash } from "./trash";

type Request = BodyOf<"POST /api/bulk">;
type Answer = ResponseOf<"POST /api/bulk">;
type Work = (store: Store, id: string, options: { tags: string[]; skipTrash?: boolean }) => Promise<unknown>;

const VIDEOS_AT_ONCE = 16;

const actions: Record<Request["action"], Work> = {
  tag: (store, id, { tags }) => retag(store, id, (old) => [...old, ...withoutTags(distinctTags(tags), old)]),
  untag: (store, id, { tags }) => retag(store, id, (old) => withoutTags(old, tags)),
  trash: moveToTrash,
  restore: (store, id) => deleteMarker(store, id, "trashed"),
  approve: (store, id) => deleteMarker(store, id, "held"),
  delete: deleteForever,
};

const needs: Record<Request["action"], Action> = {
  tag: "edit",
  untag: "edit",
  approve: "edit",
  trash: "trash",
  restore: "trash",
  delete: "deleteForever",
};

/** One video's failure is its own. Every action is safe to repeat. */
export async function applyToMany(
  context: Context,
  { action, ids, tags = [], skipTrash }: Request,
): Promise<Answer> {
  assertCan(context.caller, needs[action]);
  if ((action === "tag" || action === "untag") && tags.length === 0)
    throw new ApiError("invalid_request", `tags: give at least one to ${action}`);
  const failed: Answer["failed"] = [];
  await inParallel([...new Set(ids)], VIDEOS_AT_ONCE, async (id) => {
    try {
      await actions[action](context, id, { tags, skipTrash });
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      if (error.status >= 500) context.log.error({ action, id, error }, "bulk action failed");
      failed.push({ id, ...error.toJSON() });
    }
  });
  return { failed: failed.sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id)) };
}

async function retag(store: Store, id: string, change: (tags: string[]) => string[]): Promise<void> {
  const { tags: before = [] } = await store.records.of(await requireEntry(store, id));
  if (change(before).length === before.length) return;
  await store.records.edit(id, (record) => {
    const tags = change(record.tags ?? []);
    if (tags.length > limits.tagsPerVideo)
      throw new ApiError("invalid_request", `A video may have ${limits.tagsPerVideo} tags at most.`);
    return { ...record, tags };
  });
}
