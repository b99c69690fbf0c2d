import { analyse } from "chardet";

/** By its byte-order mark, else as UTF-16 or UTF-8 if it is that, else in the likeliest legacy encoding. */
export function decodeText(bytes: Uint8Array): string {
  // Timestamps are ASCII, so UTF-16 shows by a zero byte beside each colon, mark or no mark.
  const colon = bytes.findIndex((byte, at) => byte === 0x3a && bytes[at - 1] === 0 && bytes[at + 1] === 0);
  if (colon >= 0) return new TextDecoder(colon % 2 === 0 ? "utf-16le" : "utf-16be").decode(bytes);
  // One stray byte must not turn every accent of a UTF-8 file into two wrong letters.
  const utf8 = new TextDecoder().decode(bytes);
  const count = (pattern: RegExp) => utf8.match(pattern)?.length ?? 0;
  const strays = count(/\ufffd/g);
  if (strays === 0) return utf8;
  return strays <= count(/[^\0-\x7f\ufffd]/g) / 2 ? decodeMixed(bytes) : decodeLegacy(bytes);
}

/** UTF-8 into which another editor has typed a few letters of Windows-1252. */
function decodeMixed(bytes: Uint8Array): string {
  const sequence = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
  const decoder = new TextDecoder();
  return Array.from(bytes, (byte) => String.fromCharCode(byte))
    .join("")
    .replace(sequence, ({ length }, at: number) => {
      const own = bytes.subarray(at, at + length);
      return length > 1 ? decoder.decode(own) : decodeWestern(own);
    });
}

const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function decodeLegacy(bytes: Uint8Array): string {
  // The digits of timestamps would drown out the words that the guess goes by.
  const words = bytes.filter((byte) => byte < 0x2c || byte > 0x3e);
  const guesses = analyse(words).filter(({ name }) => !/^(UTF|ASCII|ISO.2022)/.test(name));
  const western = guesses.find(({ name }) => /^(ISO-8859-1|windows-1252)$/.test(name))?.confidence ?? 0;
  const [best] = guesses;
  // A few accents say little, so another encoding must be clearly likelier than the commonest.
  if (best && best.confidence > western + 10)
    return new TextDecoder(best.name.replace("ISO-8859-2", "windows-1250")).decode(bytes);
  return decodeWestern(bytes);
}

/** Node 20 decodes Windows-1252 as Latin-1, which loses its quotes and dashes. */
function decodeWestern(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte)).join("");
}
