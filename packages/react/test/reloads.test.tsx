// What a screen loads for itself, when that fails or loops.
import { invalidate, lazyDep, newDep, rcDep, refresh } from '@ninelives/core';
import { useInjected, useSuspenseInjected } from '@ninelives/react';
import * as React from 'react';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { inEveryMode, isReact19, onRealScheduler, pass, run, settle } from './support/harness.js';
import { Boundary, caught, Loading, resetBoundaries, State, useUse } from './support/screens.js';
import { wire } from './support/wire.js';

const offline = new Error('offline');
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const opaque = ((app) => app.tasks()).bind(null);
const guarded = (child) => <Boundary children={<Loading children={child} />} />;

function screenOf(useLoad, { injector }, method) {
  const Screen = () => <b>{useLoad(injector, method)}</b>;
  return <Screen />;
}

inEveryMode(() => {
  beforeEach(() => void vi.spyOn(Math, 'random').mockReturnValue(0)); // No pause is cut short.

  describe.each([
    ['a method', useSuspenseInjected, (load) => async () => load()],
    ['a newDep', useSuspenseInjected, (load) => newDep(async () => load())],
    ['a method that throws', useInjected, (load) => load],
  ])('if the reload of %s fails after a refresh', (_, useLoad, define) => {
    async function failing() {
      const server = { isDown: false, tries: 0 };
      const app = wire(() => {
        const config = lazyDep(() => ({}));
        const load = () => {
          config();
          server.tries++;
          if (server.isDown) throw offline;
          return `tasks ${server.tries}`;
        };
        return { config, tasks: define(load) };
      });
      await app.render(guarded(screenOf(useLoad, app, 'tasks')));
      await pass(1000);
      const before = app.text();
      Object.assign(server, { isDown: true, tries: 0 });
      await run(() => refresh(app.deps.config));
      return { ...app, server, before };
    }

    test('the old content stays, onError is told, and it is tried again after pauses', async () => {
      const { server, text, before, reported } = await failing();
      await pass(100 + 200 + 399);
      expect([text(), server.tries, caught]).toEqual([before, 3, []]);
      expect(reported).toEqual(Array(3).fill([offline, 'app.tasks']));
      server.isDown = false;
      await pass(1);
      expect(text()).toBe('tasks 4');
    });

    test('another refresh cuts the pause to a second', async () => {
      const { server, text, deps } = await failing();
      await pass(26_000);
      Object.assign(server, { isDown: false, tries: 0 });
      await run(() => refresh(deps.config));
      await pass(1000);
      expect(text()).toBe('tasks 1');
    });

    test('an invalidation takes the old content away', async () => {
      const { text, deps } = await failing();
      await settle(() => invalidate(deps.config));
      expect(text()).toBe('failed');
    });

    test('nothing is tried once the screen has gone', async () => {
      const { server, render } = await failing();
      await render(null);
      await pass(60_000);
      expect(server.tries).toBe(1);
    });
  });

  describe.each([
    ['useSuspenseInjected', (app) => guarded(screenOf(useSuspenseInjected, app, 'orders'))],
    ['useInjectedState', (app) => <State injector={app.injector} method="orders" />],
  ])('under %s, a method', (_, screen) => {
    async function refused(outdate, end, latency = 10) {
      const server = { requests: 0, isRefused: true };
      const app = wire(() => {
        const token = lazyDep(() => ({}));
        async function orders() {
          token();
          server.requests++;
          if (latency) await sleep(latency);
          if (!server.isRefused) return 'orders';
          void outdate(token);
          return end();
        }
        return { token, orders };
      });
      await app.render(screen(app));
      return { ...app, server };
    }

    describe.each([invalidate, refresh])('that calls $name on its token', (outdate) => {
      test.each([10, 0])('after %i ms, and fails, stops within 5 requests', async (latency) => {
        const { server, text } = await refused(outdate, () => Promise.reject(offline), latency);
        await pass(10_000);
        expect(text()).toBe('failed');
        expect(server.requests).toBeLessThanOrEqual(5);
      });

      test('and gives a fallback, is paused, and recovers', async () => {
        const { server, text, render } = await refused(outdate, () => 'nothing');
        await pass(10_000);
        expect(server.requests).toBeLessThanOrEqual(12);
        if (outdate === invalidate) expect(text(), 'what is wrong is not shown').toBe('loading');
        server.isRefused = false;
        await pass(30_000);
        expect(text()).toMatch(/orders$/);
        await render(null);
      });
    });
  });

  if (!isReact19) return;

  describe('a failing load that is read with use', () => {
    test.each([
      ['a shared dep', lazyDep, useUse],
      [
        'a select function with no source text, as on Hermes,',
        rcDep,
        (injector) => React.use(useInjected(injector, opaque, [])),
      ],
      ['a new promise at each call', (load) => load, useUse],
      [
        'a select function',
        lazyDep,
        (injector) => React.use(useInjected(injector, (app) => app.tasks(), [])),
      ],
    ])(
      'from %s reaches the boundary within 5 requests, and a reset tries again',
      async (_, kind, useLoad) => {
        let requests = 0;
        const app = wire(() => ({
          tasks: kind(() => (requests++, sleep(50).then(() => Promise.reject(offline)))),
        }));
        await app.render(guarded(screenOf(useLoad, app, 'tasks')));
        await pass(5000);
        expect([app.text(), caught]).toEqual(['failed', [offline]]);
        expect(requests).toBeLessThanOrEqual(5);
        requests = 0;
        await run(resetBoundaries);
        expect(requests).toBeGreaterThan(0);
        await pass(5000);
      },
    );

    test.each([
      ['at once', 'render', async () => {}],
      ['at once', 'transition', async () => {}],
      ['later', 'render', () => sleep(50)],
      ['later', 'transition', () => sleep(50)],
    ])('failing %s in a %s is tried again at an immediate reset', async (_, how, delay) => {
      let isOnline = false;
      const load = async () => (isOnline ? 'tasks' : delay().then(() => Promise.reject(offline)));
      const app = wire(() => ({ tasks: lazyDep(load) }));
      await app.render(guarded(<p>before</p>));
      await app[how](guarded(screenOf(useUse, app, 'tasks')));
      await pass(5000, () => caught.length);
      expect(app.text()).toBe('failed');
      isOnline = true;
      await settle(resetBoundaries);
      expect(app.text()).toBe('tasks');
    });

    test('is not given to another select function with equal deps', async () => {
      const app = wire(() => ({
        tasks: lazyDep(() => sleep(50).then(() => Promise.reject(offline))),
      }));
      const Tasks = () => React.use(useInjected(app.injector, (it) => it.tasks(), []));
      const Title = () => <b>{useInjected(app.injector, () => 'title', [])}</b>;
      class Fallback extends Boundary {
        render = () => (this.state.failed ? <Title /> : this.props.children);
      }
      await app.render(<Fallback children={<Loading children={<Tasks />} />} />);
      await pass(1000);
      expect(app.text()).toBe('title');
    });
  });
});

if (isReact19)
  onRealScheduler(() => {
    test.each([invalidate, refresh])(
      'use commits no value that $name replaced as React replayed',
      async (outdate) => {
        let count = 0;
        const dispose = (tasks) => (tasks.isClosed = true);
        const app = wire(() => ({
          tasks: lazyDep(async () => ({ name: `tasks ${++count}` }), { dispose }),
        }));
        const committed = [];
        let hasAsked = false;
        function Screen() {
          const promise = useInjected(app.injector, 'tasks');
          if (!hasAsked) void promise.then(() => outdate(app.deps.tasks));
          hasAsked = true;
          const tasks = React.use(promise);
          React.useLayoutEffect(() => void committed.push(tasks), [tasks]);
          return <b>{tasks.name}</b>;
        }
        await app.render(<Loading />);
        await app.transition(<Loading children={<Screen />} />);
        await pass(2000);
        expect([app.text(), committed.at(-1).isClosed]).toEqual(['tasks 2', undefined]);
        if (outdate === invalidate) expect(new Set(committed).size).toBe(1);
      },
    );
  });
