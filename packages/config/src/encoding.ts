import { ConfigError } from './errors.js';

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
    return decodeWindows1252(bytes);
  }
}

/** Goes by the byte-order mark, or by the zero byte that UTF-16 gives a first ASCII character. */
function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return undefined;
}

/** One line pasted into a UTF-8 file in another encoding must not garble all the others. */
function refuseMixedEncodings(bytes: Uint8Array, source: string): void {
  const lines = splitLines(new TextDecoder().decode(bytes));
  const isBroken = (line: string) => line.includes('\ufffd');
  const utf8 = lines.findIndex((line) => /\P{ASCII}/u.test(line) && !isBroken(line));
  if (utf8 === -1) return;
  throw new ConfigError(
    'BAD_ENCODING',
    `Mixed encodings (${source}): line ${utf8 + 1} is UTF-8, but line ` +
      `${lines.findIndex(isBroken) + 1} is not. Save the whole file as UTF-8.`,
  );
}

/** Some versions of Node decode this encoding as Latin-1, so the difference is mapped here. */
function decodeWindows1252(bytes: Uint8Array): string {
  return new TextDecoder('windows-1252')
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252.charAt(control.charCodeAt(0) - 0x80));
}
