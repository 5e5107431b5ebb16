import { useInjected, useSuspenseInjected } from '@ninelives/react';
import { describe, expect, test } from 'vitest';
import { Chat } from './support/chat.js';
import { inEveryMode, logged, settle, setup } from './support/harness.js';
import { Boundary, Loading } from './support/screens.js';

class Filter {}
const stable = new Filter();
const stableCallback = () => {};

const cyclic = [];
cyclic.push(cyclic);

const naming = (text) => [expect.stringContaining(text)];

inEveryMode(() => {
  describe.each([
    ['useInjected', 'chat.note', (args) => useInjected(Chat, 'note', ...args)],
    ['a select function', 'chat.select', (args) => useInjected(Chat, (chat) => chat.note(), args)],
    ['useSuspenseInjected', 'chat.note', (args) => useSuspenseInjected(Chat, 'note', ...args)],
  ])('%s', (_, method, useNote) => {
    const Screen = ({ makeArgs, n }) => void useNote(makeArgs(n));

    async function warningsAfter(renders, makeArgs) {
      const { render } = setup();
      for (let n = 0; n < renders; n++) await render(<Screen makeArgs={makeArgs} n={n} />);
      return logged.splice(0);
    }

    test.each([
      ['a function', () => [() => {}], 'argument 1 of'],
      ['an instance', () => ['a', stable, new Filter()], 'argument 3 of'],
      ['a map', () => [{ page: 1 }, new Map()], 'argument 2 of'],
      ['a nested function', () => [{ a: 1, on: { done() {} } }], 'argument 1 (at .on.done) of'],
      ['an instance in an array', () => [[stable, new Filter()]], 'argument 1 (at .1) of'],
      [
        'a function in an element',
        () => [<b onClick={() => {}} />],
        'argument 1 (at .props.onClick) of',
      ],
      ['an object around a cyclic one', () => [{ cyclic }], 'argument 1 of'],
      ['the first of two', () => [new Filter(), new Filter()], 'argument 1 of'],
    ])('names %s made during render, once', async (_, makeArgs, argument) => {
      expect(await warningsAfter(6, makeArgs)).toEqual(naming(`${argument} ${method} `));
    });

    test('warns at the second change in a row, and says what to do', async () => {
      expect(await warningsAfter(3, () => [new Filter()])).toEqual([
        expect.stringMatching(/new function or class instance.*injects again.*outside/),
      ]);
    });

    test('names a function that the parent makes at each render', async () => {
      const { render } = setup();
      const Child = ({ onDone }) => void useNote([onDone]);
      const Parent = () => <Child onDone={() => {}} />;
      for (let n = 0; n < 6; n++) await render(<Parent />);
      expect(logged.splice(0)).toEqual(naming(`argument 1 of ${method} `));
    });

    const filters = Array.from({ length: 6 }, () => new Filter());
    const unlike = [new Filter(), new Map(), new Set(), () => 1, () => 2, () => 3];

    test.each([
      ['inline data', () => [{ tags: ['a'], since: new Date(0) }]],
      ['stable instances and functions', () => [stable, { stableCallback }]],
      ['changing numbers and texts', (n) => [n, `${n}`]],
      ['changing data', (n) => [{ page: [n] }]],
      ['changing dates', (n) => [new Date(n)]],
      ['a single change of instance', (n) => [filters[Math.min(n, 1)]]],
      ['changes of instance with a render between', (n) => [filters[n >> 1]]],
      ['an instance that changes with its id', (n) => [filters[n], n]],
      ['values that are not alike', (n) => [unlike[n]]],
      ['an instance that comes and goes', (n) => [n % 2 ? filters[n] : null]],
    ])('is silent on %s', async (_, makeArgs) => {
      expect(await warningsAfter(6, makeArgs)).toEqual([]);
    });

    test('is silent on a list of distinct instances', async () => {
      const { render } = setup();
      const list = () => filters.map((each, i) => <Screen key={i} makeArgs={() => [each]} />);
      for (let n = 0; n < 3; n++) await render(list());
      expect(logged).toEqual([]);
    });
  });

  describe('a screen that suspends before it has any state', () => {
    const Screen = ({ getFilter }) => void useSuspenseInjected(Chat, 'history', 'a', getFilter());

    test.each(['resolve', 'reject'])('is warned once as its loads %s', async (outcome) => {
      const { render, requests } = setup();
      const answer = () =>
        settle(() => requests.forEach((request) => request[outcome](new Error('offline'))));
      const screen = <Screen getFilter={() => new Filter()} />;
      await render(<Boundary children={<Loading>{screen}</Loading>} />);
      expect(logged).toEqual([]);
      for (let i = 0; i < 2; i++) await answer();
      expect(logged.splice(0)).toEqual(naming('argument 2 of chat.history '));
      for (let i = 0; i < 3; i++) await answer();
      await render(null);
      expect(logged).toEqual([]);
    });

    const rows = Array.from({ length: 5 }, () => new Filter()).map((filter, i) => (
      <Screen key={i} getFilter={() => filter} />
    ));
    const bounded = rows.map((row) => <Loading key={row.key}>{row}</Loading>);
    const nested = rows.reduce((inner, row) => <Nest row={row}>{inner}</Nest>, null);

    function Nest({ row, children }) {
      useSuspenseInjected(Chat, 'history', 'a', row.props.getFilter());
      return children;
    }

    test.each([
      ['in one boundary', <Loading>{rows}</Loading>],
      ['in a boundary each', bounded],
      ['one inside the other', <Loading>{nested}</Loading>],
    ])('is silent on a list of distinct instances %s', async (_, list) => {
      const { render, requests, text } = setup();
      await render(list);
      for (const request of requests) await settle(request.resolve);
      expect([text(), requests.length]).toEqual(['', 5]);
      expect(logged).toEqual([]);
    });

    test('is silent on a list that grows by one loaded row at a time', async () => {
      const { render, requests } = setup();
      for (let n = 1; n <= 5; n++) {
        await render(bounded.slice(0, n));
        await settle(requests.at(-1).resolve);
      }
      expect(requests).toHaveLength(5);
      expect(logged).toEqual([]);
    });
  });
});
