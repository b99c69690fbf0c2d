import { fileTypeFromBuffer, type FileTypeResult } from "file-type/core";
import { ACCEPTED_FORMATS, type Container, containerOf, type Extension } from "@/api/formats";
import { FileBytes, HEAD_BYTES, type ReadBytes, SEARCH_BYTES, toBytes } from "./container-bytes";
import { packetsIn } from "./container-packets";
import { bareStreamIn, containerAtStart, otherAtStart } from "./container-signatures";
import { isSoundAlone } from "./container-tracks";
import { wasReadAsText } from "./text-damage";

export type Identity =
  { container: Container; refusal?: undefined } | { container?: undefined; refusal: string };

/** These can hold a recording's packets as they are. */
const ARCHIVES = ["zip", "tar", "rar", "7z", "gz"];
/** file-type knows these by a few bytes that padding or a piece of a video often has. */
const GUESSES = ["mp1", "mp2", "ac3", "mpg", "mts", "ico", "cur"];
const READ_AS_TEXT =
  "It has been turned into text, which ruins a video. PowerShell's pipes and its > do that. Upload the original file by its path, or run the pipe in cmd.";

/**
 * Judges a file by its content. Names and browsers' types are often missing or wrong.
 * More than the head is read only if that does not decide, and none of it is kept.
 */
export async function identifyVideo(read: ReadBytes): Promise<Identity> {
  const file = new FileBytes(read);
  const head = await file.at(0, HEAD_BYTES);
  if (head === "") return { refusal: "The file is empty." };
  const other = otherAtStart(head);
  if (other) return { refusal: `It is ${other}, not a video.` };
  if (await wasReadAsText(file)) return { refusal: READ_AS_TEXT };

  let extension = containerAtStart(head);
  if (!extension) {
    const kind = await fileTypeFromBuffer(toBytes(head)).catch(() => undefined);
    extension = await findStream(file, head, kind?.ext);
    if (!extension) return { refusal: describe(head, kind) };
  }
  if (await isSoundAlone(extension, file)) return { refusal: "It has sound but no picture." };
  return { container: containerOf(extension) };
}

async function findStream(file: FileBytes, head: string, kind = ""): Promise<Extension | undefined> {
  if (ARCHIVES.includes(kind)) return undefined;
  const packets = packetsIn(head);
  if (packets || (kind && !GUESSES.includes(kind))) return packets;
  // Packets hold bare streams, so they are looked for first.
  const more = await file.at(0, SEARCH_BYTES);
  return packetsIn(more) ?? bareStreamIn(more);
}

function describe(head: string, kind: FileTypeResult | undefined): string {
  const name = kind?.ext.toUpperCase();
  if (kind?.mime.startsWith("audio/")) return `It is sound (${name}), not a video.`;
  if (kind?.mime.startsWith("image/")) return `It is a picture (${name}), not a video.`;
  if (kind && !kind.mime.startsWith("video/")) return `It holds ${name} data, not a video.`;
  if (!/[\0-\x08\x0e-\x1a]/.test(head)) return "It is text, not a video.";
  return `It is not a video, or not of a kind that the gallery knows. It takes ${ACCEPTED_FORMATS}.`;
}
