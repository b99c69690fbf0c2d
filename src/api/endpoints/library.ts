import { nothing } from "../schemas/fields";
import { fileEdit, videoFile } from "../schemas/files";
import { bulk, filePage, fileFilter, listQuery, neighbours, scan, tagList } from "../schemas/library";
import type { EndpointTable } from "./endpoint";

export const libraryEndpoints = {
  "GET /api/files": {
    summary: "List or search videos",
    needs: "browse",
    query: listQuery,
    response: filePage,
  },
  "GET /api/files/{id}": { summary: "Read one video", needs: "watch", response: videoFile },
  "PATCH /api/files/{id}": { summary: "Edit a video", needs: "edit", body: fileEdit, response: videoFile },
  "DELETE /api/files/{id}": { summary: "Move a video to the trash", needs: "trash", response: videoFile },
  "GET /api/files/{id}/neighbours": {
    summary: "The videos before and after one, in a list",
    needs: "browse",
    query: fileFilter,
    response: neighbours,
  },
  "POST /api/trash/{id}/restore": {
    summary: "Take a video out of the trash",
    needs: "trash",
    response: videoFile,
  },
  "DELETE /api/trash/{id}": {
    summary: "Delete a trashed video for ever",
    needs: "deleteForever",
    response: nothing,
  },
  "POST /api/bulk": { summary: "Do one thing to many videos", needs: "edit", ...bulk },
  "GET /api/tags": { summary: "List the tags in use", needs: "browse", response: tagList },
  "POST /api/scan": {
    summary: "One step of a scan for videos that other tools stored",
    needs: "administer",
    ...scan,
  },
} as const satisfies EndpointTable;
