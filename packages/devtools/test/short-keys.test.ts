import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { segmentsOf } from '../src/wording/names.js';
import { shorten, tellApart } from '../src/wording/short-keys.js';

const UUID = '9e3779b1-41d4-a716-446655441000';

describe('a short key', () => {
  it.each([
    ['general', '"general"'],
    [{ id: 7, page: 2 }, '{"id":7,"page":2}'],
    [{ orgId: 'a', projectId: 'b' }, '{"a","b"}'],
    [{ orgId: 'acme', projectId: 'apollo' }, '{"acme","apollo"}'],
    [{ orgId: 'acme', projectId: 'apollo', taskId: UUID }, '{"acme","apollo","9e37…1000"}'],
    [{ orgId: 'acme', page: 2 }, '{"acme","page":2}'],
    [{ organisationId: 120, projectId: 345 }, '{120,345}'],
    [{ orgId: 'acme', projectId: 'borealis', taskId: UUID }, '{"acme","borealis","9e3…000"}'],
    [{ id: UUID }, '{"id":"9e3779b1-4…655441000"}'],
    [{ question: 'say "a":', answer: 1 }, String.raw`{"say \"a\":","answer":1}`],
    [Array.from({ length: 20 }, (_, i) => i), '[0,1,2,3,4,5,6,…5,16,17,18,19]'],
  ])('of %j is %s', (key, short) => expect(shorten(JSON.stringify(key))).toBe(short));

  it('shows the difference where two would be alike', () => {
    const keys = [1, 2].map((page) =>
      JSON.stringify({
        a: 'first',
        b: 'second',
        c: 'third',
        page,
        x: 'third last',
        y: 'second last',
        z: 'last',
      }),
    );
    expect(shorten(keys[0])).toBe(shorten(keys[1]));
    const forms = tellApart([...keys, '"other"']);
    expect([...forms.keys()]).toEqual(keys);
    expect([...forms.values()]).toEqual([
      expect.stringContaining('"page":1'),
      expect.stringContaining('"page":2'),
    ]);
  });

  it('is short, well formed and unlike the others, for any keys', () => {
    const word = fc.constantFrom('', 'a', 'b', '😀', '😁', '"', 'x'.repeat(40), '😀'.repeat(20));
    const text = fc.array(word, { maxLength: 5 }).map((words) => words.join(''));
    const key = fc.record({ organisation: text, project: text }).map((key) => JSON.stringify(key));
    fc.assert(
      fc.property(fc.uniqueArray(key, { maxLength: 30, size: 'max' }), (keys) => {
        const forms = tellApart(keys);
        const shown = keys.map((key) => forms.get(key) ?? shorten(key));
        expect(shown.filter((form) => form.length > 34 || !form.isWellFormed())).toEqual([]);
        expect(new Set(shown).size).toBe(keys.length);
      }),
      { numRuns: 300 },
    );
  });
});

describe('a name splits into names and keys', () => {
  it.each([
    [{ name: 'app.socket', group: 'app.socket' }, [['app.socket']]],
    [{ name: 'request (3)', group: 'request (3)' }, [['request (3)']]],
    [{ name: 'room("a")', group: 'room', key: '"a"' }, [['room', '"a"']]],
    [
      { name: 'room(").x(").(unnamed)', group: 'room.(unnamed)' },
      [['room', '").x("'], ['.(unnamed)']],
    ],
    [
      { name: 'room(1).avatar(2)', group: 'room.avatar', key: '2' },
      [
        ['room', '1'],
        ['.avatar', '2'],
      ],
    ],
    [{ name: 'chat.find("a, b", [1,2])', group: 'chat.find' }, [['chat.find', '"a, b"', '[1,2]']]],
  ])('%j', (node, parts) => {
    expect(segmentsOf(node).map(({ name, keys = [] }) => [name, ...keys])).toEqual(parts);
  });
});
