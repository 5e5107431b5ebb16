import { Injector } from '@ninelives/api';
import { RegistryProvider, useInjected, useSuspenseInjected } from '@ninelives/react';
import { observable } from 'mobx';
import { runInNewContext } from 'node:vm';
import { createElement, createRef, memo } from 'react';
import { describe, expect, test, vi } from 'vitest';
import { Chat } from './support/chat.js';
import { errorOf, naming } from './support/errors.js';
import { inEveryMode, run, setup } from './support/harness.js';
import { Boundary, caught, Room, Show } from './support/screens.js';

class User {
  id = 1;
}
const user = new User();
const callback = () => {};
const tag = Symbol('tag');
const Memoised = memo(Show);
const ref = createRef();

/** The fake clock replaces Date with a class whose subclasses pass for plain dates. */
const RealDate = new Date().constructor;

class Zoned extends RealDate {
  constructor(time, zone) {
    super(time);
    this.zone = zone;
  }
}

/** As some date libraries make them. */
class Moment {
  getTime = () => 5;
}
const moment = new Moment();

const nested = (depth) => (depth ? { inner: nested(depth - 1) } : 'end');
const nestedList = (depth) => (depth ? [nestedList(depth - 1)] : 'end');

/** Shares its parts, so that it spells out to 2^(levels + 1) values. */
const doubled = (levels) => (levels ? Array(2).fill(doubled(levels - 1)) : 0);
const schema = doubled(26);

function treeNode() {
  const node = { id: 'leaf', parent: { children: [] } };
  node.parent.children.push(node);
  return node;
}

const equal = [
  ['NaN', [NaN], [NaN]],
  ['0 and -0', [0], [-0]],
  ['objects in another order', [{ a: 1, b: [{ c: 2 }] }], [{ b: [{ c: 2 }], a: 1 }]],
  ['arrays', [[1, 'a']], [[1, 'a']]],
  ['dates', [new Date(5)], [new Date(5)]],
  ['one instance and one function', [user, { callback }], [user, { callback }]],
  ['invalid dates', [new Date(NaN)], [new Date(NaN)]],
  ['dates of a subclass', [new Zoned(5, 'UTC')], [new Zoned(5, 'UTC')]],
  ['data from another realm', [{ a: [new Date(5)] }], [runInNewContext('({ a: [new Date(5)] })')]],
  ['an object with no prototype', [{ a: 1 }], [Object.assign(Object.create(null), { a: 1 })]],
  ['symbol properties', [{ [tag]: 1 }], [{ [tag]: 1 }]],
  ['a MobX observable and its like', [observable({ a: [{ b: 1 }] })], [{ a: [{ b: 1 }] }]],
  ['a plain object and its observable', [{ a: [{ b: 1 }] }], [observable({ a: [{ b: 1 }] })]],
  ['objects nested 32 deep', [nested(32)], [nested(32)]],
  ['arrays nested 32 deep', [nestedList(32)], [nestedList(32)]],
  ['one look-alike of a date', [moment], [moment]],
  [
    'elements',
    [<b key="1" children={<i title="a" />} />],
    [<b key="1" children={<i title="a" />} />],
  ],
  ['elements of a memoised type', [<Memoised a={[1]} />], [<Memoised a={[1]} />]],
  ['one ref', [ref], [ref]],
  ...[1, undefined, [1], { a: 1 }, new Date(5)].map((current) => [
    `a page whose current is ${typeof current}`,
    [{ current }],
    [{ current }],
  ]),
  ['objects with more than a current', [{ current: null, a: 1 }], [{ current: null, a: 1 }]],
];
const different = [
  ['a number and its text', [1], ['1']],
  ['null and undefined', [null], [undefined]],
  ['a later argument', ['a', 1, 2], ['a', 1, 3]],
  ['one more argument', ['a'], ['a', undefined]],
  ['one fewer', ['a', undefined], ['a']],
  ['arguments split elsewhere', ['a,b', 'c'], ['a', 'b,c']],
  ['an array and its items', [[1, 2]], [1, 2]],
  ['an object and its JSON', [{ a: 1 }], ['{"a":1}']],
  ['nested content', [{ a: [{ b: 1 }] }], [{ a: [{ b: 2 }] }]],
  ['dates', [new Date(5)], [new Date(6)]],
  ['look-alike instances', [new User()], [new User()]],
  ['look-alike functions', [() => {}], [() => {}]],
  ['look-alike symbols', [Symbol('a')], [Symbol('a')]],
  ['a longer array', [[1]], [[1, 2]]],
  ['an array and its look-alike', [[1]], [{ 0: 1, length: 1 }]],
  ['an object and null', [{}], [null]],
  ['an object and an instance', [{ id: 1 }], [user]],
  ['one more property', [{ a: 1 }], [{ a: 1, b: undefined }]],
  ['another property', [{ a: undefined }], [{ b: undefined }]],
  ['symbol properties', [{ [tag]: 1 }], [{ [tag]: 2 }]],
  ['a date and its look-alike', [new Date(5)], [moment]],
  ['two look-alikes of a date', [moment], [new Moment()]],
  ['a date and an object', [new Date(5)], [{}]],
  ['a date and one of a subclass', [new Date(5)], [new Zoned(5, 'UTC')]],
  ['one instant in two zones', [new Zoned(5, 'UTC')], [new Zoned(5, 'Asia/Tokyo')]],
  ['elements of another type', [<b />], [<i />]],
  ['elements of look-alike types', [<Memoised />], [createElement(memo(Show))]],
  ['elements with another key', [<b key="1" />], [<b key="2" />]],
  ['elements with other props', [<b title="a" />], [<b title="b" />]],
  ['an element and its look-alike', [<b />], [{ type: 'b', key: null, props: {} }]],
];
const big = [
  ['one object with too many values', [schema], [schema], true],
  ['objects with many values', [doubled(16)], [doubled(16)], true],
  ['two objects with too many values', [doubled(26)], [doubled(26)], false],
];
const changedInPlace = [
  ['a row', () => [{ id: 1 }, { id: 2 }], (rows) => rows[1].id++],
  ['a list', () => ({ ids: [1] }), ({ ids }) => ids.push(2)],
  ['a date', () => [new Date(5)], ([date]) => date.setTime(6)],
  ['a date of a subclass', () => new Zoned(5, 'UTC'), (date) => (date.zone = 'Asia/Tokyo')],
  ['an object that stops being a ref', () => ({ current: null }), (page) => (page.current = 2)],
];

inEveryMode(() => {
  describe.each([
    ['the arguments of useInjected', (args) => useInjected(Chat, 'note', ...args)],
    ['the deps of useInjected', (args) => useInjected(Chat, (chat) => chat.note(), args)],
    ['the arguments of useSuspenseInjected', (args) => useSuspenseInjected(Chat, 'note', ...args)],
  ])('%s', (_, useNote) => {
    const Screen = ({ args }) => <Show value={useNote(args)} />;

    async function injectionsBetween(before, getAfter) {
      const { render, calls, ledger } = setup();
      await render(<Screen args={before} />);
      calls.length = 0;
      await render(<Screen args={getAfter()} />);
      expect(ledger.alive()).toEqual(['note']);
      return calls.length;
    }

    test('inject nothing when equal', async () => {
      for (const [name, before, after] of equal) {
        expect(await injectionsBetween(before, () => after), name).toBe(0);
      }
    });

    test('inject once when different', async () => {
      for (const [name, before, after] of different) {
        expect(await injectionsBetween(before, () => after), name).toBe(1);
      }
    });

    test('compare by content when they are big, and by identity when too big', async () => {
      for (const [name, before, after, isEqual] of big) {
        expect(await injectionsBetween(before, () => after), name).toBe(isEqual ? 0 : 1);
      }
    });

    test('inject again when an object was changed in place', async () => {
      const filter = { page: 1 };
      expect(await injectionsBetween([filter], () => [Object.assign(filter, { page: 2 })])).toBe(1);
    });

    test('inject again when something deep inside was changed in place', async () => {
      for (const [name, make, change] of changedInPlace) {
        const argument = make();
        const after = () => (change(argument), [argument]);
        expect(await injectionsBetween([argument], after), name).toBe(1);
      }
    });

    test('compare by identity where they are cyclic or too deep', async () => {
      for (const make of [treeNode, () => nested(33), () => nestedList(33)]) {
        const tangle = make();
        expect(await injectionsBetween([tangle], () => [Object.assign(tangle, { a: 1 })])).toBe(0);
        expect(await injectionsBetween([tangle], () => [make()])).toBe(1);
      }
    });

    test('are not spelled out by a render in which they are the same', async () => {
      const { root, registry } = setup();
      const keyOf = vi.fn(registry.keyOf);
      const spied = { keyOf, open: (name) => registry.open(name), load() {} };
      const args = () => ['a', [{ id: 1, since: new Date(5), user }], <b title="a" />];
      const page = () => <RegistryProvider registry={spied} children={<Screen args={args()} />} />;
      await run(() => root.render(page()));
      keyOf.mockClear();
      await run(() => root.render(page()));
      expect(keyOf).not.toHaveBeenCalled();
    });

    test('pass on the error of a getter', async () => {
      const error = new Error('getter');
      const argument = {
        get page() {
          throw error;
        },
      };
      expect(await errorOf(() => useNote([argument]))).toBe(error);
    });
  });

  describe.each([
    ['useInjected', useInjected],
    ['useSuspenseInjected', useSuspenseInjected],
  ])('%s', (_, useHook) => {
    test('needs a RegistryProvider', async () => {
      const { root } = setup();
      const Screen = () => void useHook(Chat, 'room', 'a');
      await run(() => root.render(<Boundary children={<Screen />} />));
      expect(caught).toEqual([expect.any(Error)]);
      expect(caught[0]).toMatchObject(naming('NO_REGISTRY', 'RegistryProvider.*two copies'));
    });

    test.each([undefined, null, 'chat', { name: 'chat' }])(
      'refuses %o as injector',
      async (bad) => {
        const error = await errorOf(() => useHook(bad, 'room', 'a'));
        expect(error).toMatchObject(naming('BAD_ARGUMENT', 'injector'));
      },
    );

    test('names an injector that is not registered', async () => {
      const error = await errorOf(() => useHook(new Injector('billing'), 'plan'));
      expect(error).toMatchObject(naming('NOT_REGISTERED', 'billing'));
    });

    test.each([
      ['an error', new Error('no such room')],
      ['a redirect', { status: 302 }],
      ['a string', 'gone'],
      ['a look-alike of NOT_LOADED', { code: 'NOT_LOADED' }],
      ['an error with an injector', { code: 'OTHER', injector: Chat }],
    ])('passes on %s, and releases at once what was acquired', async (_, thrown) => {
      const fail = (chat) => {
        chat.room('a');
        throw thrown;
      };
      const Screen = () => void useHook(Chat, 'run', fail);
      const { render, ledger, lifetimes } = setup();
      await render(<Boundary children={<Screen />} />);
      expect(caught).toHaveLength(1);
      expect(caught[0]).toBe(thrown);
      expect(ledger.built('model a')).toBeGreaterThan(0);
      expect(ledger.alive()).toEqual([]);
      expect(lifetimes.every(({ ended }) => ended)).toBe(true);
    });
  });

  test.each([
    ['the arguments of useInjected', (each) => useInjected(Chat, 'note', each)],
    ['the deps of useInjected', (each) => useInjected(Chat, (chat) => chat.note(), [each])],
  ])('a ref among %s compares by identity, whatever it points to', async (_, useNote) => {
    const { render, calls } = setup();
    const Screen = ({ target }) => <Show value={useNote(target)} />;
    const target = { current: null };
    await render(<Screen target={target} />);
    calls.length = 0;
    for (const current of [new User(), callback, null]) {
      target.current = current;
      await render(<Screen target={target} />);
    }
    expect(calls).toHaveLength(0);
    await render(<Screen target={{ ...target }} />);
    expect(calls).toHaveLength(1);
  });

  describe('callers of useSuspenseInjected', () => {
    const Screen = ({ args }) => <Show value={useSuspenseInjected(Chat, 'note', ...args)} />;
    const node = treeNode();

    async function expectSharing(isShared, [name, first, second]) {
      const { render, ledger } = setup();
      await render([<Screen key={1} args={first} />, <Screen key={2} args={second} />]);
      expect(ledger.alive(), name).toHaveLength(isShared ? 1 : 2);
    }

    test('share if their arguments are equal', async () => {
      const pairs = [...equal, ['refs', [createRef()], [createRef()]], ['a node', [node], [node]]];
      for (const pair of pairs) await expectSharing(true, pair);
    });

    test('do not share if they differ', async () => {
      const pairs = [...different, ['two nodes', [node], [treeNode()]]];
      for (const pair of pairs) await expectSharing(false, pair);
    });

    test('share big arguments by content, and those that are too big by identity', async () => {
      for (const pair of big) await expectSharing(pair.at(-1), pair);
    });
  });

  test('useSuspenseInjected refuses a select function', async () => {
    const error = await errorOf(() => useSuspenseInjected(Chat, (chat) => chat.room('a'), []));
    expect(error).toMatchObject(naming('BAD_ARGUMENT', 'method'));
  });

  describe('RegistryProvider', () => {
    async function provide(props) {
      const { root, registry, text } = setup();
      const screen = <Room id="a" />;
      const provider = <RegistryProvider registry={registry} {...props} children={screen} />;
      await run(() => root.render(<Boundary>{provider}</Boundary>));
      return text();
    }

    test.each([499, 0, -1, NaN, null, 'soon'])('refuses abandonAfter %o', async (abandonAfter) => {
      await provide({ abandonAfter });
      expect(caught).toMatchObject([naming('BAD_ARGUMENT', 'abandonAfter')]);
    });

    test('accepts abandonAfter 500', async () => {
      expect(await provide({ abandonAfter: 500 })).toBe('model a');
    });
  });
});
