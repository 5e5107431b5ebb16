import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { read, refusal } from './helpers.js';

describe.each([
  ['LF', '\n'],
  ['CRLF', '\r\n'],
  ['CR', '\r'],
])('reads as java.util.Properties.load does, with %s line ends', (_, lineEnd) => {
  test.each<[string, string, Record<string, string>]>([
    ['an empty file', '', {}],
    ['each separator', 'a=1\nb:2\nc 3\nd\t4\ne\f5', { a: '1', b: '2', c: '3', d: '4', e: '5' }],
    ['space around a separator', ' \t\fa \t= 1\nb   :2', { a: '1', b: '2' }],
    ['only the first separator', 'a==1\nb : = 2\nc d=e', { a: '=1', b: '= 2', c: 'd=e' }],
    ['a key alone', 'a\nb=\nc  ', { a: '', b: '', c: '' }],
    ['an empty key', '=1', { '': '1' }],
    ['trailing space and quotes as part of the value', 'a=1 \nb="2"', { a: '1 ', b: '"2"' }],
    ['comments and blank lines', '# a=1\n  ! b=2\n \t\n\nc=3 # 4\n', { c: '3 # 4' }],
    ['the last of a repeated key', 'a=1\na=2', { a: '2' }],
    ['escaped separators in a key', '\\:\\=\\ \\#=1', { ':= #': '1' }],
    ['control escapes', 'a=\\t\\n\\r\\f\\\\', { a: '\t\n\r\f\\' }],
    ['unknown escapes as their character', 'a=\\b\\z\\"\\101\\ ', { a: 'bz"101 ' }],
    ['Unicode escapes', 'caf\\u00E9=\\ud83d\\ude00\\u0000\\ufffd', { café: '😀\0\ufffd' }],
    ['an escaped backslash before u', 'a=C:\\\\users', { a: 'C:\\users' }],
    ['a continued value', 'a=1, \\\n   2, \\\n\t3\nb=4', { a: '1, 2, 3', b: '4' }],
    ['a continued key', 'a\\\n  b=1', { ab: '1' }],
    ['a continued separator', 'a \\\n  = \\\n  1', { a: '1' }],
    ['a continued Unicode escape', 'a=\\u00\\\n  e9', { a: 'é' }],
    ['only odd backslashes as continuing', 'a=\\\\\nb=\\\\\\\n2', { a: '\\', b: '\\2' }],
    ['a comment as never continued', '# \\users \\\na=1', { a: '1' }],
    ['a continued line as never a comment', 'a=1\\\n# 2', { a: '1# 2' }],
    ['a comment after a lone backslash', '\\\n# a=1', {}],
    ['a blank line as the end of a continuation', 'a=1\\\n\nb=2', { a: '1', b: '2' }],
    ['a backslash at the end of the file', 'a=1\\', { a: '1' }],
    ['other Unicode line breaks as text', 'a=1\u2028\x852\\\u2029', { a: '1\u2028\x852\u2029' }],
    ['a no-break space inside a value', 'a=1\u00a0kg', { a: '1\u00a0kg' }],
  ])('%s', (_, text, expected) => {
    expect(read(text.replaceAll('\n', lineEnd))).toEqual(expected);
  });

  test.each(['b=C:\\users', 'b=\\u12', 'b=\\u12g4', '\\u=1', 'b=\\uu0041'])(
    'refuses the escape in %s and names its line',
    (line) => {
      const error = refusal(['a=1\\', '2', '', line].join(lineEnd));
      expect(error.code).toBe('BAD_SYNTAX');
      expect(error.message).toContain('(source 1, line 4): \\u needs four hex digits');
    },
  );
});

test.each(['\u00a0a=1', 'a\u00a0= 1', 'a \u00a0= 1', 'a =\u00a01', 'a\u202f1', '\u00a0'])(
  'refuses a no-break space that passes for a plain one in %j',
  (line) => {
    const error = refusal(line);
    expect(error.code).toBe('BAD_SYNTAX');
    expect(error.message).toContain('No-break space before the value (source 1, line 1)');
  },
);

test('keeps an escaped no-break space', () => {
  expect(read('a\\u00a0=\\u00a0')).toEqual({ 'a\u00a0': '\u00a0' });
});

test('any key and value survive being escaped and continued at any point', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab u\t\n\\=:#!${}é😀') });
  const escape = (plain: string) => plain.replace(/[ \t\\=:#!$]/g, '\\$&').replaceAll('\n', '\\n');
  fc.assert(
    fc.property(text, text, fc.nat(), (key, value, cut) => {
      const pieces = [...Array.from(key, escape), '=', ...Array.from(value, escape)];
      pieces.splice(cut % pieces.length, 0, '\\\r\n  ');
      expect(read(pieces.join(''))).toEqual({ [key]: value });
    }),
    { seed: 1 },
  );
});
