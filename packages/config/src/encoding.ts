import { ConfigError } from './errors.js';
import { looksWestern } from './western.js';

/** Where Windows-1252 differs from Latin-1: the characters of the bytes 0x80 to 0x9F. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export const splitLines = (text: string): string[] => text.split(/\r\n?|\n/);

/**
 * Decodes a file saved as UTF-8, UTF-16, Latin-1 or Windows-1252. Bytes that are broken in the
 * encoding that the file marks become U+FFFD, for the caller to report by line.
 */
export function decode(bytes: Uint8Array, source: string): string {
  const marked = markedEncoding(bytes);
  if (marked) return new TextDecoder(marked).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    refuseMixedEncodings(bytes, source);
    const text = decodeWindows1252(bytes);
    refuseOtherCodePages(splitLines(text), source);
    return text;
  }
}

/** Goes by the byte-order mark, or by the zero byte that UTF-16 gives a first ASCII character. */
function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return undefined;
}

/** Text that was pasted into a UTF-8 file in another encoding must not garble all the rest. */
function refuseMixedEncodings(bytes: Uint8Array, source: string): void {
  const problem = findMixture(splitLines(new TextDecoder().decode(bytes)));
  if (!problem) return;
  throw new ConfigError(
    'BAD_ENCODING',
    `Mixed or unsupported encoding (${source}): ${problem}. The file mixes encodings, or is in a ` +
      'code page such as GBK. Save it all as UTF-8, or decode it with TextDecoder and pass the text.',
  );
}

/** @param lines - Decoded as UTF-8, with U+FFFD for each byte that is not. */
function findMixture(lines: string[]): string | undefined {
  const isBroken = (line: string) => line.includes('\ufffd');
  const utf8 = lines.findIndex((line) => /\P{ASCII}/u.test(line) && !isBroken(line));
  if (utf8 !== -1) {
    return `line ${utf8 + 1} is UTF-8, but line ${lines.findIndex(isBroken) + 1} is not`;
  }
  const mixed = lines.findIndex((line, index) => hasUtf8(line) && !isComment(lines, index));
  return mixed === -1 ? undefined : `line ${mixed + 1} is only partly UTF-8`;
}

/**
 * Windows-1252 that is valid UTF-8 by chance: an accented letter before a closing mark, a no-break
 * space or a Czech letter, as in `Gruß“`, `café »` and `Úž`. Â, Ã, Ä, Å, Î, Ï, Ð and Ñ are left out,
 * because Latin, Greek and Cyrillic letters begin with their bytes in UTF-8.
 */
const BY_CHANCE = /^[Æ-ÍÒ-ï][‘’“”«»…–—®²³°\xa0\xadšžŠŽ]+$/;

function hasUtf8(line: string): boolean {
  const stretches = line.match(/[^\p{ASCII}\ufffd]+/gu) ?? [];
  const asWindows1252 = (text: string) => decodeWindows1252(new TextEncoder().encode(text));
  return stretches.some((text) => !BY_CHANCE.test(asWindows1252(text)));
}

/** A comment counts only as a clue to an entry, since it does no harm if it alone is garbled. */
function refuseOtherCodePages(lines: string[], source: string): void {
  const atRisk = (line: string, index: number) =>
    /\P{ASCII}/u.test(line) && !isComment(lines, index);
  if (!lines.some(atRisk)) return;
  const foreign = lines.findIndex((line) => !looksWestern(line));
  if (foreign === -1) return;
  throw new ConfigError(
    'BAD_ENCODING',
    `Unsupported encoding (${source}): line ${foreign + 1} is not UTF-8, and does not look like ` +
      'Western text in Windows-1252. Save the file as UTF-8, or decode it from its code page and ' +
      "pass the text, as in new TextDecoder('windows-1251').decode(bytes). Others are " +
      "'windows-1253', 'shift_jis', 'euc-kr' (949) and 'gbk'.",
  );
}

function isComment(lines: string[], index: number): boolean {
  return /^\s*[#!]/.test(lines[index]!) && !lines[index - 1]?.endsWith('\\');
}

/** Some versions of Node decode this encoding as Latin-1, so the difference is mapped here. */
function decodeWindows1252(bytes: Uint8Array): string {
  return new TextDecoder('windows-1252')
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252.charAt(control.charCodeAt(0) - 0x80));
}
