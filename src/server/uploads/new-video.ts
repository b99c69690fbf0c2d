import { ApiError } from "@/api/errors";
import { containerOfName, containerOfType, isSafeVideoType } from "@/api/formats";
import type { Duplicates, SimpleRequest } from "@/api/schemas/uploads";
import { distinctTags } from "@/api/tags";
import { formatBytes } from "@/api/units";
import { isGuest } from "../access/caller";
import type { Context } from "../access/context";
import { createVideoId } from "../records/ids";
import { FORMAT_VERSION } from "../records/record-format";
import { checksMd5 } from "../storage/md5-trial";
import { filedFingerprint, findDuplicates } from "./duplicates";
import { assertGuestMaySend, takeSlot } from "./guests";

type NewFile = Pick<
  SimpleRequest,
  "fileName" | "fileType" | "tags" | "fingerprint" | "findDuplicates" | "uploadedBy"
> & {
  fileSize?: number;
};

export function assertSizeAllowed({ config }: Context, size: number): void {
  if (size <= config.MAX_FILE_SIZE) return;
  const limit = `${formatBytes(config.MAX_FILE_SIZE)} (${config.MAX_FILE_SIZE} bytes)`;
  throw new ApiError(
    "file_too_large",
    `This gallery takes files of up to ${limit}. MAX_FILE_SIZE sets the limit.`,
  );
}

/** Whether the store will check every byte of an upload. Some take a checksum and pay it no heed. */
async function willVerify({ bucket, layout }: Context, hasChecksums: boolean): Promise<boolean> {
  return hasChecksums && checksMd5(bucket, layout.md5Trial);
}

/** Checks a file, and gives the videos that may be it already, or else names its own. A guest's takes a slot. */
export async function admitFile(
  context: Context,
  file: NewFile,
  hasChecksums: boolean,
): Promise<{ id: string; key: string; verified: boolean } | Duplicates> {
  if (!isSafeVideoType(file.fileType)) {
    const message = "fileType must be a video type such as video/mp4, or application/octet-stream.";
    throw new ApiError("unsupported_type", message);
  }
  assertSizeAllowed(context, file.fileSize ?? 0);
  const id = createVideoId();
  const { caller } = context;
  if (isGuest(caller)) assertGuestMaySend(caller, file, hasChecksums);
  const [duplicates, verified] = await Promise.all([
    findDuplicates(context, file),
    willVerify(context, hasChecksums),
  ]);
  if (duplicates) return duplicates;
  if (isGuest(caller)) await takeSlot(context, caller, id, file);
  const container = containerOfType(file.fileType) ?? containerOfName(file.fileName);
  return { id, key: context.layout.original(id, container?.extension ?? "bin"), verified };
}

/** All but the original is written at signing, so that the original's arrival is all that it takes. */
export async function prepareVideo(
  context: Context,
  id: string,
  file: NewFile,
  verified: boolean,
): Promise<void> {
  const { caller, bucket, layout, records } = context;
  const guest = isGuest(caller) ? caller : undefined;
  await Promise.all([
    records.create(id, {
      formatVersion: FORMAT_VERSION,
      name: file.fileName,
      tags: guest ? [guest.uploadLink.label] : file.tags && distinctTags(file.tags),
      fingerprint: filedFingerprint(context, file.fingerprint),
      verified,
      guest: guest && { holder: guest.id, name: file.uploadedBy },
    }),
    bucket.put(layout.pending + id),
    guest && bucket.put(layout.held(id)),
  ]);
}
