import { DependencyRegistry } from '@ninelives/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fullName, segmentsOf } from '../src/wording/names.js';
import { shorten, tellApart } from '../src/wording/short-keys.js';

const spell = (key) => new DependencyRegistry().keyOf(key);
const UUID = '9e3779b1-41d4-a716-446655441000';

describe('a short key', () => {
  it.each([
    ['general', 'general'],
    [{ user: 'ann', org: 'acme', id: 'web' }, 'web, acme, ann'],
    [{ page: 2, filter: { status: 'all', query: '' } }, '"", all, 2'],
    [{ orgId: 'acme', projectId: 'apollo', taskId: UUID }, 'acme, apollo, 9e377…41000'],
    [{ id: UUID }, '9e3779b1-41d4…446655441000'],
    [{ tags: ['a', 'b'], where: {} }, '[a, b], {}'],
    [[{ x: 1, y: 2 }, { x: 3 }], '[(1, 2), 3]'],
    [{ a: '7', b: 7, c: 'null', d: null }, '"7", 7, "null", null'],
    [{ a: 'x, y', b: ' z', c: 'f(x)' }, '"x, y", " z", "f(x)"'],
    [{ 'a":': 'say "a":', b: 1 }, String.raw`"say \"a\":", 1`],
    [{ day: new Date('2030-01-02'), map: new Map() }, '2030-01-02, Map#1'],
    [{ [Symbol.for('a:b')]: Symbol.for('c,d') }, 'Symbol.for("c,d")'],
    [Array.from({ length: 20 }, (_, i) => i), '[0, 1, 2, 3, … 17, 18, 19]'],
  ])('of %j is %s', (key, short) => expect(shorten(spell(key))).toBe(short));

  it('of a hook lists all its arguments', () => {
    expect(shorten('"a", {"x":1,"y":2}')).toBe('a, 1, 2');
    expect(shorten('')).toBe('');
  });

  it('names the parts where the values alone are alike', () => {
    const forms = tellApart([spell({ user: 7 }), spell({ team: 7 })]);
    expect([...forms.values()]).toEqual(['{ user: 7 }', '{ team: 7 }']);
  });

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
      expect.stringContaining('third, 1, '),
      expect.stringContaining('third, 2, '),
    ]);
  });

  it('is numbered where even the differences are alike', () => {
    const keys = ['a', 'b'].flatMap((start) => [40, 80].map((n) => spell(start + 'x'.repeat(n))));
    expect([...tellApart(keys).values()].filter((form) => !form.includes('x…'))).toEqual([
      '…xxxxxxxx ~1',
      '…xxxxxxxx ~2',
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
        expect(shown.filter((form) => form.length > 30 || !form.isWellFormed())).toEqual([]);
        expect(new Set(shown).size).toBe(keys.length);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('a full name', () => {
  const nameOf = (keys) => fullName({ name: `list(${keys})`, group: 'list' });

  it.each([
    [{ page: 2, filter: { query: '' } }, '{ filter: { query: "" }, page: 2 }'],
    [{ 'a-b': ['x,y', {}], c: [] }, '{ "a-b": ["x,y", {}], c: [] }'],
    [new Date('2030-01-02T03:04Z'), '2030-01-02T03:04:00.000Z'],
    [new Date(NaN), '@NaN'],
  ])('names the parts of %j', (key, full) => expect(nameOf(spell(key))).toBe(`list(${full})`));

  it('leaves an element among a hook’s arguments as it is spelled', () => {
    const keys = '1, <Icon key=null {"a":1,"b":2}>';
    expect(nameOf(keys)).toBe(`list(${keys})`);
  });

  it('is the key written as code, for any data', () => {
    fc.assert(
      fc.property(fc.jsonValue(), (key) => {
        fc.pre(!spell(key).includes('__proto__'));
        const read = new Function('list', `return ${nameOf(spell(key))}`)(spell);
        expect(read).toBe(spell(key));
      }),
      { seed: 1 },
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
    [{ name: 'chat.find("a, b", [1,2])', group: 'chat.find' }, [['chat.find', '"a, b", [1,2]']]],
  ])('%j', (node, parts) => {
    expect(segmentsOf(node).map(({ name, keys }) => [name, keys ?? []].flat())).toEqual(parts);
  });
});
