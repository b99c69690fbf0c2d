import { z } from "zod";
import { limits } from "../limits";
import { failure, tags, text, videoId } from "./fields";
import { videoFile } from "./files";

export const fileFilter = z.object({
  q: text(200).optional().describe("Words that begin words of the title, name, description or tags."),
  tag: text(limits.tagLength).optional(),
  sort: z
    .enum(["newest", "oldest", "title", "size", "duration"])
    .optional()
    .describe("Largest and longest first."),
  view: z
    .enum(["trash", "held", "arriving"])
    .optional()
    .describe("For the owner alone. Arriving videos come newest first, and take no search, tag or sort."),
});
export type FileFilter = z.infer<typeof fileFilter>;

export const listQuery = fileFilter.extend({
  cursor: z.string().max(2048).optional(),
  limit: z.coerce.number().int().min(1).max(limits.pageSize).default(60),
});
export type ListQuery = z.infer<typeof listQuery>;

export const filePage = z.object({
  files: z.array(videoFile),
  nextCursor: z.string().nullable(),
  total: z.number().optional().describe("How many match. Given for searches, filters and sorts."),
});
export type FilePage = z.infer<typeof filePage>;

export const neighbours = z.object({ previous: videoId.nullable(), next: videoId.nullable() });

export const tagList = z.object({
  tags: z.array(z.object({ name: z.string(), count: z.number() })).describe("The most used first."),
  held: z.number().describe("How many videos wait for the owner's approval."),
});

export const bulk = {
  body: z.object({
    action: z.enum(["tag", "untag", "trash", "restore", "delete", "approve"]),
    ids: z.array(videoId).min(1).max(limits.idsPerCall),
    tags: tags.optional().describe("For tag and untag."),
    skipTrash: z.boolean().optional().describe("For delete: take videos that are not in the trash too."),
  }),
  response: z.object({ failed: z.array(failure.extend({ id: videoId })) }),
};

export const scan = {
  body: z.object({
    cursor: z.string().max(4096).optional(),
    dryRun: z.boolean().optional().describe("Only count what would be added."),
  }),
  response: z.object({
    added: z.number(),
    archived: z
      .number()
      .describe("How many of those added are archived, and can't be played. A dry run does not find out."),
    dropped: z.number(),
    nextCursor: z.string().nullable(),
  }),
};
