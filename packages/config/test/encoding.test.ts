import { expect, test } from 'vitest';
import { read, refusal } from './helpers.js';

const BOM = '\ufeff';
const UNASSIGNED = [0x81, 0x8d, 0x8f, 0x90, 0x9d];
const file = 'name = Café Zoë\r\n# Grüße\r\ntitle = ${name}, \\\r\n  5 \\u20ac\r\n';

const utf8 = (text: string) => new TextEncoder().encode(text);
const latin1 = (text: string) => Buffer.from(text, 'latin1');
const utf16le = (text: string) => Buffer.from(text, 'utf16le');
const utf16be = (text: string) => utf16le(text).swap16();
const utf32le = (text: string) =>
  new Uint8Array(Uint32Array.from(text, (char) => char.charCodeAt(0)).buffer);

test.each([
  ['text', file],
  ['text with a byte-order mark', BOM + file],
  ['UTF-8', utf8(file)],
  ['UTF-8 with a byte-order mark', utf8(BOM + file)],
  ['UTF-16LE', utf16le(file)],
  ['UTF-16LE with a byte-order mark', utf16le(BOM + file)],
  ['UTF-16BE', utf16be(file)],
  ['UTF-16BE with a byte-order mark', utf16be(BOM + file)],
  ['Latin-1', latin1(file)],
  ['a view into a larger buffer', utf8(`xx${file}yy`).subarray(2, -2)],
  ['two files joined, each with a byte-order mark', utf8(`${BOM}name=old\n${BOM}${file}`)],
])("%s gives the clean file's result", (_, source) => {
  expect(read(source)).toEqual({ name: 'Café Zoë', title: 'Café Zoë, 5 €' });
});

test.each([utf8, utf16le, utf16be])('reads any script, in keys too (%#)', (encode) => {
  expect(read(encode(`${BOM}名前=Пётр 😀`))).toEqual({ 名前: 'Пётр 😀' });
});

test('reads the characters that Windows-1252 adds to Latin-1', () => {
  const bytes = Array.from({ length: 32 }, (_, i) => 0x80 + i).filter(
    (it) => !UNASSIGNED.includes(it),
  );
  expect(bytes.map((byte) => read(Uint8Array.of(0x61, 0x3d, byte)).a).join('')).toBe(
    '€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ',
  );
});

test.each(UNASSIGNED)('refuses the byte %i, which Windows-1252 does not have', (byte) => {
  expect(refusal(Uint8Array.of(0x61, 0x3d, byte)).code).toBe('BAD_ENCODING');
});

test.each([
  ['„Gruß“', '\x84Gruß\x93'],
  ['«\xa0café\xa0»', '«\xa0café\xa0»'],
  ['“OLÉ…”', '\x93OLÉ\x85\x94'],
  ['NESCAFÉ® à emporter', 'NESCAFÉ® à emporter'],
  ['Úžasný', 'Ú\x9easný'],
])('reads Windows-1252 in which some bytes happen to be valid UTF-8: %s', (a, bytes) => {
  expect(read(latin1(`a=${bytes}`))).toEqual({ a });
});

test.each(['Café', 'voilà', 'Åre', 'Łódź', 'și', '5 €', 'a – b', 'λ', 'Пётр', '5円', '名前', '😀'])(
  'refuses a stray byte beside the only UTF-8, which is %s',
  (text) => {
    for (const stray of [latin1(' \x96 '), latin1('é'), latin1('\xa0')]) {
      for (const parts of [
        [utf8(text), stray],
        [stray, utf8(text)],
      ]) {
        const error = refusal(Buffer.concat([utf8('a=1\nb=x'), ...parts, utf8('\nc=3')]));
        expect(error.code).toBe('BAD_ENCODING');
        expect(error.message).toContain('(source 1): line 2 is only partly UTF-8');
      }
    }
  },
);

test('minds a stray byte in a continued value, but not in a comment', () => {
  const line = Buffer.concat([utf8('# Café '), latin1('\x96\n')]);
  expect(read(Buffer.concat([line, utf8('a=1')]))).toEqual({ a: '1' });
  expect(refusal(Buffer.concat([utf8('a=\\\n'), line])).code).toBe('BAD_ENCODING');
});

test('reads no bytes as an empty file', () => {
  expect(read(new Uint8Array(), utf8(BOM), utf16le(BOM))).toEqual({});
});

test('refuses mixed encodings, naming a line of each', () => {
  const error = refusal(Buffer.concat([utf8('a=1\nb=é\n'), latin1('c=é')]));
  expect(error.code).toBe('BAD_ENCODING');
  expect(error.message).toContain('line 2 is UTF-8, but line 3 is not');
});

test.each([
  ['gbk', '613dbbb6d3adcab9d3c3', '欢迎使用', 'line 1 is only partly UTF-8'],
  ['gbk', '613dd2bb0a623dd6d0cec4', '一', 'line 1 is UTF-8, but line 2 is not'],
  ['shift_jis', '613d82b182f182c982bf82cd', 'こんにちは', 'line 1 is only partly UTF-8'],
])('tells a file in %s that looks mixed how it can be read (%#)', (encoding, hex, a, problem) => {
  const bytes = Buffer.from(hex, 'hex');
  const { code, message } = refusal(bytes);
  expect(code).toBe('BAD_ENCODING');
  expect(message).toContain(problem);
  expect(message).toMatch(/code page such as GBK.*TextDecoder/);
  expect(read(new TextDecoder(encoding).decode(bytes))).toMatchObject({ a });
});

test.each([
  ['Latin-1 after a UTF-8 byte-order mark', Buffer.concat([utf8(BOM), latin1('a=1\nb=é')]), 2],
  ['UTF-16 cut short', utf16le(`${BOM}a=1\nb=2`).subarray(0, -1), 2],
  ['UTF-32', utf32le(`${BOM}a=1`), 1],
  ['a file padded with zeros', utf8('a=1\n\0\0\0\0'), 2],
  ['Latin-1 that was decoded as UTF-8', latin1('a=1\nb=é').toString('utf8'), 2],
  ['UTF-16 that was decoded as UTF-8', utf16le('a=1').toString('utf8'), 1],
])('refuses %s, naming the line', (_, source, line) => {
  const error = refusal(source);
  expect(error.code).toBe('BAD_ENCODING');
  expect(error.message).toContain(`(source 1, line ${line})`);
});

test('ignores damage in a comment', () => {
  expect(read(latin1('# é\na=1').toString('utf8'))).toEqual({ a: '1' });
});
