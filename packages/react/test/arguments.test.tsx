import { Injector } from '@ninelives/api';
import { RegistryProvider, useInjected, useSuspenseInjected } from '@ninelives/react';
import { describe, expect, test } from 'vitest';
import { Chat } from './support/chat.js';
import { errorOf, naming } from './support/errors.js';
import { inEveryMode, run, setup } from './support/harness.js';
import { Boundary, caught, Room, Show } from './support/screens.js';

class User {
  id = 1;
}
const user = new User();
const callback = () => {};

const equal = [
  ['NaN', [NaN], [NaN]],
  ['0 and -0', [0], [-0]],
  ['objects in another order', [{ a: 1, b: [{ c: 2 }] }], [{ b: [{ c: 2 }], a: 1 }]],
  ['arrays', [[1, 'a']], [[1, 'a']]],
  ['dates', [new Date(5)], [new Date(5)]],
  ['one instance and one function', [user, { callback }], [user, { callback }]],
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

    test('inject again when an object was changed in place', async () => {
      const filter = { page: 1 };
      expect(await injectionsBetween([filter], () => [Object.assign(filter, { page: 2 })])).toBe(1);
    });

    test('may not be cyclic', async () => {
      const cyclic = {};
      cyclic.self = cyclic;
      expect(await errorOf(() => useNote([cyclic]))).toMatchObject({ code: 'BAD_KEY' });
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
      expect(caught[0]).toMatchObject(naming('NO_REGISTRY', 'RegistryProvider'));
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
