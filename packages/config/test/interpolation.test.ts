import { describe, expect, test } from 'vitest';
import { read, refusal } from './helpers.js';

describe('a value', () => {
  test.each([
    ['${a.b}', 'A'],
    ['<${a.b}${a.b} ${chained}>', '<AA A!>'],
    ['${a.\\\n  b}', 'A'],
    ['${a.b:unused}', 'A'],
    ['${a.b:${unset}}', 'A'],
    ['${empty:unused}', ''],
    ['${unset:}', ''],
    ['${unset:http://host:80}', 'http://host:80'],
    ['${unset\\:http\\://host}', 'http://host'],
    ['${unset:<${other:${a.b}}>}', '<A>'],
    ['${unset:{"n":{}}}', '{"n":{}}'],
    ['${a.b:{"n":{}}}', 'A'],
    ['${unset:\\}}${unset:\\{}', '}{'],
    ['{${a.b}}}', '{A}}'],
    ['\\${a.b}', '${a.b}'],
    ['$\\{a.b}', '${a.b}'],
    ['\\${', '${'],
    ['${unset:\\${a.b}}', '${a.b}'],
    ['${a.b:\\${a.b}}', 'A'],
    ['${literal}', '${a.b}'],
    ['C:\\\\${a.b}', 'C:\\A'],
    ['\\\\\\${a.b}', '\\${a.b}'],
    ['\\u005c${a.b}', '\\A'],
    ['\\u0024{a.b}', 'A'],
    ['\\u00e9\\t😀\\😀\\${a.b}${a.b}', 'é\t😀😀${a.b}A'],
    ['$5 $a.b $ {a.b} $$ $& $', '$5 $a.b $ {a.b} $$ $& $'],
    ['$${a.b}', '$A'],
    ['${dollar}{a.b}', '${a.b}'],
  ])('%j gives %j', (value, expected) => {
    const later = 'chained=${a.b}!\na.b=A\nempty=\ndollar=$\nliteral=\\${a.b}';
    expect(read(`value=${value}\n${later}`).value).toBe(expected);
  });
});

describe('with several sources', () => {
  test('references see the merged values', () => {
    expect(read('host=dev\nurl=//${host}:${port:80}', 'host=prod', { port: '443' }).url).toBe(
      '//prod:443',
    );
  });

  test("a record's values are data, even when a file refers to them", () => {
    const data = '${a} \\${a} ${ $& \\u00e9 \0';
    expect(read('a=1\nb=${data}', { data })).toEqual({ a: '1', b: data, data });
  });

  test('references in an overridden value do not matter', () => {
    expect(read('a=${unset}\nb=${b}\nc=${', 'a=1\nb=2\nc=3')).toEqual({ a: '1', b: '2', c: '3' });
  });
});

describe('a bad reference', () => {
  test('to a missing key names the way to it', () => {
    const error = refusal('a=${b}', '\nb=${unset:${c}}');
    expect(error).toMatchObject({ code: 'MISSING_KEY', keys: ['a', 'b', 'c'] });
    expect(error.message).toContain(
      '"b" (source 2, line 2) refers to "c", which no source sets: "a" → "b" → "c".',
    );
  });

  test('in a cycle names just the keys of the cycle', () => {
    expect(refusal('start=${a}\na=${b}\nb=${unset:${a}}')).toMatchObject({
      code: 'CYCLE',
      keys: ['a', 'b', 'a'],
      message: '"a" (source 1, line 2) refers to itself: "a" → "b" → "a".',
    });
  });

  test('to its own key is a cycle, despite a default or an earlier source', () => {
    expect(refusal('a=1', 'a=${a:2}')).toMatchObject({ code: 'CYCLE', keys: ['a', 'a'] });
  });

  test.each([
    ['${b', 'has no closing brace'],
    ['${b:${c}', 'has no closing brace'],
    ['${b:{}', 'has no closing brace'],
    ['${}', 'has no key'],
    ['${:1}', 'has no key'],
    ['${b.${c}}', 'has another reference inside its key'],
  ])('%s %s', (value, problem) => {
    const error = refusal(`a=${value}`);
    expect(error).toMatchObject({ code: 'BAD_REFERENCE', keys: ['a'] });
    expect(error.message).toContain(`"a" (source 1, line 1) ${problem}`);
  });
});

describe('the limits', () => {
  const MB = 2 ** 20;
  /** Lines in which k0 refers to k1, k1 to k2 and so on, each `width` times. */
  const chain = (depth: number, last: string, width = 1) => [
    ...Array.from({ length: depth }, (_, i) => `k${i}=${`\${k${i + 1}}`.repeat(width)}`),
    `k${depth}=${last}`,
  ];
  const defaults = (depth: number) => `${'${unset:'.repeat(depth)}end${'}'.repeat(depth)}`;

  describe.each([
    ['forward', (lines: string[]) => lines.join('\n')],
    ['backward', (lines: string[]) => lines.toReversed().join('\n')],
  ])('with %s references', (_, file) => {
    test('allow a depth of 64', () => {
      expect(read(file(chain(64, 'end'))).k0).toBe('end');
    });

    test.each([65, 20_000])('refuse a depth of %i', (depth) => {
      expect(refusal(file(chain(depth, 'end'))).code).toBe('TOO_DEEP');
    });

    test('count keys and defaults together', () => {
      expect(read(file(chain(32, defaults(32)))).k0).toBe('end');
      const error = refusal(file(chain(32, defaults(33))));
      expect(error.code).toBe('TOO_DEEP');
      expect(error.message).toMatch(/^The references in "k0" .* go over 64 deep/);
    });

    test('stop a value that doubles at each step', () => {
      expect(refusal(file(chain(60, 'x', 2)))).toMatchObject({ code: 'TOO_LARGE', keys: ['k39'] });
    });

    test('allow 2^64 ways to an empty value', () => {
      expect(read(file(chain(64, '', 2))).k0).toBe('');
    });
  });

  test('allow 64 nested defaults and no more', () => {
    expect(read(`a=${defaults(64)}`).a).toBe('end');
    expect(refusal(`a=${defaults(65)}`)).toMatchObject({ code: 'TOO_DEEP', keys: ['a'] });
    expect(refusal(`a=${defaults(100_000)}`)).toMatchObject({ code: 'TOO_DEEP', keys: ['a'] });
  });

  test('allow an expansion of 1 MB and no more', () => {
    const half = 'x'.repeat(MB / 2);
    expect(read('a=${half}${half}', { half }).a).toHaveLength(MB);
    expect(refusal('a=${half}${half}!', { half })).toMatchObject({
      code: 'TOO_LARGE',
      message: '"a" (source 1, line 1) expands past 1 MB (1048576 characters).',
    });
  });

  test('leave values without references alone', () => {
    const big = 'x'.repeat(MB + 1);
    const { a, b } = read(`a=${big}`, { b: big });
    expect([a?.length, b?.length]).toEqual([MB + 1, MB + 1]);
  });
});
