import { Injector } from '@ninelives/api';
import { ScopeProvider, useSuspenseInjected } from '@ninelives/react';
import { startTransition, useId, useMemo, useRef, useState } from 'react';
import { describe, expect, test } from 'vitest';
import { Chat, RoomScope, ScopedChat } from './support/chat.js';
import { inEveryMode, isProduction, logged, pass, run, setup } from './support/harness.js';
import { Boundary, caught, Loading, resetBoundaries, Show } from './support/screens.js';

const Search = new Injector('search');
let lastTime = 0;
const offline = new Error('offline');
const guarded = (node) => <Boundary children={<Loading>{node}</Loading>} />;
const Results = ({ query }) => <p>{useSuspenseInjected(Search, 'find', query)}</p>;
const Unstable = () => <p>{useSuspenseInjected(Search, 'find', 'a', { owner: useId() })}</p>;

/** An app whose server answers each request after `latency`. */
function start({ latency = 20, fails = false } = {}) {
  const app = setup();
  const queries = [];
  async function find(query) {
    queries.push(query);
    await new Promise((resolve) => setTimeout(resolve, latency));
    if (fails) throw offline;
    return typeof query === 'object' ? 'found' : `found ${query}`;
  }
  app.registry.register(Search, () => ({ find }));
  return { ...app, queries };
}

function expectWarning(subject) {
  const warning = expect.stringMatching(`${subject}.* is new at each retry.*above`);
  expect(logged.splice(0).filter((each) => /^Ninelives/.test(each))).toEqual(
    isProduction ? [] : [warning],
  );
}

inEveryMode(() => {
  describe.each([
    ['useId()', useId],
    ['a memoised date', () => useMemo(() => new Date(++lastTime), [])],
    ['a set in state', () => useState(() => new Set())[0]],
    ['a new instance', () => new URLSearchParams('q=a')],
    ['an inline callback', () => () => {}],
  ])('with %s as an argument', (_, useArgument) => {
    const Screen = () => <p>{useSuspenseInjected(Search, 'find', 'a', useArgument())}</p>;

    test.each([
      ['answers', {}],
      ['is slow', { latency: 400 }],
      ['is down', { fails: true }],
    ])('a server that %s gets 10 requests at most, and the hook then throws', async (_, server) => {
      const { render, queries, text } = start(server);
      await render(guarded(<Screen />));
      await pass(2500);
      const stopped = queries.length;
      expect(stopped).toBeLessThanOrEqual(10);
      expectWarning('argument 2 of search.find');
      await pass(2500);
      expect(text()).toBe('loading');

      await pass(2500);
      expect(text()).toBe('failed');
      expect(caught).toEqual([expect.any(Error)]);
      expect(caught[0].code).toBe('UNSTABLE');
      expect(caught[0].message).toMatch(/^UNSTABLE: .*search\.find is new at each retry.*outside/);
      expect(/useId.*above the Suspense boundary/s.test(caught[0].message)).toBe(!isProduction);
      expect(queries).toHaveLength(stopped);
    });
  });

  test('development names an id at once, and what could be a slider only after a while', async () => {
    const { render } = start();
    await render(guarded(<Unstable />));
    await pass(600);
    expectWarning('argument 2 \\(at .owner\\)');

    const Counting = () => <Results query={++lastTime} />;
    await start().render(guarded(<Counting />));
    await pass(1000);
    expect(logged).toEqual([]);
    await pass(1000);
    expectWarning('argument 1');
  });

  test('a load that hangs is not started over without end', async () => {
    const { render, queries, text } = start({ latency: 200_000 });
    await render(guarded(<Unstable />));
    await pass(60_000);
    expect(text()).toBe('failed');
    expect(queries.length).toBeLessThanOrEqual(10);
    expectWarning('argument 2 \\(at .owner\\)');
  });

  test('two screens that are given the same unstable value do not pass for a retry', async () => {
    const { render, queries, text } = start();
    const Parent = () =>
      Array(2)
        .fill(useId())
        .map((id, i) => <Results key={i} query={id} />);
    await render(guarded(<Parent />));
    await pass(7000);
    expect(text()).toBe('failed');
    expect(queries.length).toBeLessThanOrEqual(10);
    expectWarning('argument 1');
  });

  test('a scope whose value is made during render is stopped too', async () => {
    const { render, requests, hooks } = setup();
    hooks.onLoad = ({ resolve }) => setTimeout(resolve, 20);
    const Scoped = () => <Show value={useSuspenseInjected(ScopedChat, 'history')} />;
    const Parent = () => <ScopeProvider scope={RoomScope} value={useId()} children={<Scoped />} />;
    await render(guarded(<Parent />));
    await pass(7000);
    expect(caught).toMatchObject([{ code: 'UNSTABLE' }]);
    expect(requests.length).toBeLessThanOrEqual(10);
    expect(caught[0].message).toContain("scoped-chat.history, or its ScopeProvider's value, is");
    expectWarning("the ScopeProvider's value for scoped-chat.history");
  });

  test('an inline callback that is known to do no harm renders while another screen is held', async () => {
    const { render, requests, hooks, text } = setup();
    hooks.onLoad = ({ resolve }) => setTimeout(resolve, 20);
    const Members = ({ id }) => <Show value={useSuspenseInjected(Chat, 'members', id, () => {})} />;
    const Storm = () => <Show value={useSuspenseInjected(Chat, 'members', useId())} />;
    await render(guarded(<Members id="a" />));
    await pass(1000);
    await render([<p key={1}>{guarded(<Storm />)}</p>]);
    await pass(1000);
    const made = requests.length;
    await render([
      <p key={1}>{guarded(<Storm />)}</p>,
      <p key={2}>{guarded(<Members id="b" />)}</p>,
    ]);
    await pass(1000);
    expect([text(), requests.length]).toEqual(['loading, members b', made + 1]);
    logged.length = 0;
  });

  test('screens with stable arguments load beside it, and do not hide it', async () => {
    const { render, queries, text } = start();
    const page = (late) => (
      <>
        {guarded(<Results query="early" />)}
        {guarded(<Unstable />)}
        {guarded(late && <Results query="late" />)}
      </>
    );
    await render(page(false));
    await pass(2000);
    await render(page(true));
    await pass(1000);
    expect(text()).toBe('found early, loading, found late');
    await pass(6000);
    expect(text()).toBe('found early, failed, found late');
    expect(queries.filter((query) => query === 'a').length).toBeLessThanOrEqual(10);
    expectWarning('argument 2 \\(at .owner\\)');
  });

  test('a reset asks for nothing while it differs, and loads once it is mended', async () => {
    const { render, queries, text } = start();
    await render(guarded(<Unstable />));
    await pass(7000);
    queries.length = 0;
    await run(resetBoundaries);
    await pass(1000);
    expect([text(), queries]).toEqual(['loading', []]);
    await render(guarded(<Results query="b" />));
    await pass(1000);
    expect([text(), queries]).toEqual(['found b', ['b']]);
    expectWarning('argument 2 \\(at .owner\\)');
  });

  test('a while after it has gone, requests are made at once again', async () => {
    const { render, queries } = start();
    await render(guarded(<Unstable />));
    await pass(2000);
    await render(null);
    await pass(6000);
    await render(guarded(<Results query="b" />));
    expect([queries.at(-1), caught]).toEqual(['b', []]);
    expectWarning('argument 2 \\(at .owner\\)');
  });

  test.each([
    ['an element', () => <b title="a">label</b>],
    ['a ref', () => useRef(null)],
  ])('%s that is made during render loads once', async (_, useArgument) => {
    const { render, queries, text } = start();
    const Screen = () => <Results query={useArgument()} />;
    await render(guarded(<Screen />));
    await pass(1000);
    expect([text(), queries.length]).toEqual(['found', 1]);
  });

  describe.each([
    ['urgent updates', (work) => work()],
    ['transitions', startTransition],
  ])('an argument that keeps changing in %s', (_, schedule) => {
    async function change(app, Screen, every, times) {
      const set = {};
      function Page() {
        const [value, setValue] = useState(0);
        set.value = setValue;
        return guarded(<Screen query={value} />);
      }
      await app.render(<Page />);
      for (let value = 1; value <= times; value++) {
        await pass(every);
        await run(() => schedule(() => set.value(value)));
      }
    }

    test.each([
      ['fast typing', 80, 80, 200],
      ['a slider', 16, 350, 50],
      ['steps just slower than the server', 30, 40, 20],
    ])('is loaded at once at each step of %s', async (_, every, times, latency) => {
      const app = start({ latency });
      await change(app, Results, every, times);
      expect(app.queries).toEqual(Array.from({ length: times + 1 }, (_, i) => i));
      await pass(1000);
      expect(app.text()).toBe(`found ${times}`);
    });

    test('renders with an inline callback, if the method returns a shared dep', async () => {
      const app = setup();
      const Members = ({ query }) => (
        <Show value={useSuspenseInjected(Chat, 'members', query, () => {})} />
      );
      const server = (async () => {
        for (let id = 0; id <= 30; id++) {
          await new Promise((resolve) => setTimeout(resolve, id ? 40 : 100));
          app.requests[id].resolve();
        }
      })();
      await change(app, Members, 40, 30);
      await pass(1000);
      await server;
      expect([app.text(), app.requests.length]).toEqual(['members 30', 31]);
      logged.length = 0; // Development warns of the callback.
    });
  });

  test('the rows of a list make their requests together', async () => {
    const { render, queries } = start();
    const rows = ['a', 'b', 'c', 'd', 'e'];
    await render(rows.map((row) => <Loading key={row} children={<Results query={row} />} />));
    expect(queries).toEqual(rows);
  });

  /** Leaves a screen before its answer comes. */
  async function glanceAt({ render }, query) {
    await render(guarded(<Results query={query} />));
    await render(null);
    await pass(1000);
  }

  test('screens that are left early, now and then, do not delay the others', async () => {
    const app = start();
    for (const visit of [1, 2, 3, 4, 5]) {
      await glanceAt(app, `glance ${visit}`);
      await app.render(guarded(<Results query={visit} />));
      expect(app.queries.slice(-2)).toEqual([`glance ${visit}`, visit]);
      await pass(500);
    }
  });

  test('one screen that was left early does not have the next rendered while it waits', async () => {
    const app = start({ latency: 900 });
    let renders = 0;
    const Counted = () => (renders++, useSuspenseInjected(Search, 'find', 'b'));
    await glanceAt(app, 'a');
    await app.render(guarded(<Counted />));
    renders = 0;
    await pass(800);
    expect(renders).toBe(0);
  });

  test('a method that once gave one request the same promise twice is stopped too', async () => {
    const { render, requests, hooks, text } = setup({ keepAlive: 1000 });
    hooks.onLoad = ({ resolve }) => setTimeout(resolve, 20);
    const Screen = ({ load }) => <Show value={useSuspenseInjected(Chat, 'run', load)} />;
    const members = (chat) => chat.members('a');
    for (const key of [1, 2]) {
      await render(guarded(<Screen key={key} load={members} />));
      await pass(500);
      await render(null);
    }
    const Storm = () => <Screen load={(chat) => chat.history('b')} />;
    await render(guarded(<Storm />));
    await pass(2000);
    expect(text()).toBe('loading');
    expect(requests.length).toBeLessThanOrEqual(10);
    expectWarning('argument 1 of chat.run');
  });

  test('a waterfall of one method makes each request as soon as it can', async () => {
    const { render, queries, text } = start({ latency: 1000 });
    function Level({ depth }) {
      const found = useSuspenseInjected(Search, 'find', depth);
      return depth < 15 ? <Level depth={depth + 1} /> : <p>{found}</p>;
    }
    await render(guarded(<Level depth={1} />));
    await pass(15_500);
    expect([text(), queries.length]).toEqual(['found 15', 15]);
  });
});
