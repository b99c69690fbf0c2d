// PowerShell's pipes and its `>` can read bytes as lines of text, and write those out again. A video's first bytes
// often come through, so that it still passes for one. The functions here take one character for each byte.
import { HEAD_BYTES, type FileBytes, SEARCH_BYTES, toBytes } from "./container-bytes";

const UTF16_MARK = "\xff\xfe";
/** Compressed bytes have all 32 control characters. Text has a few, and a flat picture none. */
const LEAST_CONTROL_CHARACTERS = 24;
/** Half of a video's bytes are over 127, and each of those comes out as "?" or as some other letter. */
const LEAST_CHANGED_FRACTION = 0.15;
const LEAST_LINE_ENDS = 32;

/** More than the head is read only if that leaves a doubt, which a sound video's rarely does. */
export async function wasReadAsText(file: FileBytes): Promise<boolean> {
  const head = await file.at(0, HEAD_BYTES);
  if (decode(head) === undefined && hasLoneLineEnd(head)) return false;
  const bytes = await file.at(0, SEARCH_BYTES);
  const text = decode(bytes);
  if (new Set((text ?? bytes).replace(/[^\0-\x1f]+/g, "")).size < LEAST_CONTROL_CHARACTERS) return false;
  // Where it was read and written in one code page, only the line ends have changed.
  if (text === undefined) return !hasLoneLineEnd(bytes) && bytes.split("\r\n").length > LEAST_LINE_ENDS;
  const changed = text.replace(/[^?\x80-\uffff]+/g, "").length;
  return changed >= LEAST_CHANGED_FRACTION * text.replace(/\0+/g, "").length;
}

const hasLoneLineEnd = (bytes: string) => /\r[^\n]|[^\r]\n/.test(bytes);

/** Gives nothing unless all of it is well-formed text, which no stretch of compressed bytes is. */
function decode(bytes: string): string | undefined {
  const encoding = bytes.startsWith(UTF16_MARK) ? "utf-16le" : "utf-8";
  try {
    // As a stream, since the last character may be cut.
    return new TextDecoder(encoding, { fatal: true }).decode(toBytes(bytes), { stream: true });
  } catch {
    return undefined;
  }
}
