import { evict, invalidate, keyedDep, lazyDep, rcDep, refresh } from '@ninelives/core';
import { handOver, receiveHandover, sendHandover } from '@ninelives/handover';
import { describe, expect, test, vi } from 'vitest';
import { createBrowser, createChat, createServer, serve, tick, wire } from './support/app.js';
import { endPage, loadPage, withNewPages, write } from './support/page.js';
import { streamWhileLoading } from './support/streaming.js';

withNewPages();

describe('a value', () => {
  test('is given in place of a load, in a promise that is marked as fulfilled', async () => {
    await serve(['a']);
    const { history, loads } = createBrowser();
    const promise = history('a');
    expect([promise.status, promise.value]).toEqual(['fulfilled', 'server a']);
    expect([await promise, loads]).toEqual(['server a', []]);
  });

  test('is just loaded where no handover is attached', async () => {
    const { history, loads } = createChat(() => 'own');
    const promise = history('a');
    expect(loads).toHaveLength(1);
    expect(await promise).toBe('own');

    await serve(['b']);
    expect(await history('b')).toBe('own');
  });

  test('is handed over through a hand-written registry', async () => {
    const wrap = (registry) => ({
      keyOf: registry.keyOf,
      load: (injector) => registry.load(injector),
      open: (name) => registry.open(name),
    });
    const [server, browser] = [createChat(() => 'server'), createChat(() => 'browser')];
    const handover = sendHandover(wrap(server.registry));
    await server.history('a');
    write(handover.html());
    receiveHandover(wrap(browser.registry));
    expect(await browser.history('a')).toBe('server');
  });

  test('of an eager dep is handed over, though that is built before the handover', async () => {
    function start(load) {
      const app = wire(() => ({
        user: lazyDep((lifetime) => handOver(lifetime, 'user', load), { eager: true }),
      }));
      app.registry.create((provider) => provider.room());
      return app;
    }
    const handover = sendHandover(start(async () => 'server').registry);
    await tick();
    write(handover.html());

    const load = vi.fn();
    const { registry, read } = start(load);
    receiveHandover(registry);
    expect(read('user').value).toBe('server');
    await tick();
    expect(load).not.toHaveBeenCalled();
  });
});

describe('the first value stands', () => {
  test.each([
    ['another value', () => serve(['a'], () => 'second')],
    ['the announcement of another load', () => streamWhileLoading('a')],
    [
      'a load that fails',
      async () => (await streamWhileLoading('a')).loads[0].reject(new Error('Offline')),
    ],
  ])('against %s, before the browser has begun and after', async (_, sendMore) => {
    await serve(['a'], () => 'first');
    await sendMore();
    const { history } = createBrowser();
    await sendMore();
    await tick();
    expect(history('a').value).toBe('first');
  });
});

describe('a value is known', () => {
  test('by the key of its component, compared as keys are', async () => {
    const keys = [1, '1', 1n, [1], { a: 1, b: new Date(2) }, undefined, null, '#1', '"#'];
    await serve(keys, (key) => keys.indexOf(key));
    const { history } = createBrowser();
    expect(await history(2)).toBe('browser');
    const alike = keys.with(4, { b: new Date(2), a: 1 });
    expect(await Promise.all(alike.map((key) => history(key)))).toEqual([...keys.keys()]);
  });

  test('by its name and the key of its keyedDep', async () => {
    const start = (side) =>
      wire((room) => {
        const keyed = (name) =>
          keyedDep((key) =>
            rcDep((lifetime) => handOver(lifetime, name, async () => [side, room, name, key])),
          );
        return { user: keyed('user'), post: keyed('post') };
      });
    const places = ['a', 'b'].flatMap((room) =>
      ['user', 'post'].flatMap((name) => ['a', 'b'].map((key) => [room, name, key])),
    );
    const readAll = ({ registry, provider }, places) =>
      Promise.all(
        places.map(([room, name, key]) =>
          registry.open().run(() => provider.room(room)[name](key)),
        ),
      );

    const [server, browser] = [start('server'), start('browser')];
    const handover = sendHandover(server.registry);
    await readAll(server, places.toReversed());
    write(handover.html());
    receiveHandover(browser.registry);
    expect(await readAll(browser, places)).toEqual(places.map((place) => ['server', ...place]));
  });

  test('by what the key option makes of a key', async () => {
    class Room {
      id = 'a';
    }
    const options = { wrapper: { key: (room) => room.id } };
    const server = createServer(() => 'server', options);
    await server.history(new Room());
    write(server.handover.html());
    expect(await createBrowser(options).history(new Room())).toBe('server');
  });
});

describe('a value is taken', () => {
  test('once, so that a return loads', async () => {
    await serve(['a']);
    const { history, registry } = createBrowser();
    const visit = registry.open();
    expect(await history('a', visit)).toBe('server a');
    await visit.dispose();
    expect(await history('a')).toBe('browser');
  });

  test('by nobody, if it comes after the browser has loaded for itself', async () => {
    const { history, registry } = createBrowser();
    const visit = registry.open();
    expect(await history('a', visit)).toBe('browser');
    await visit.dispose();
    await serve(['a']);
    await tick();
    expect(await history('a')).toBe('browser');
  });

  test.each([
    ['is still arriving', () => {}],
    ['has loaded', loadPage],
  ])('by the first registry alone, in a page that %s', async (_, proceed) => {
    await serve(['a']);
    const first = createBrowser();
    const { history, handover } = createServer(() => 'server b');
    await history('b');
    write(handover.html());
    proceed();
    const second = createBrowser();
    expect([await second.history('a'), await second.history('b')]).toEqual(['browser', 'browser']);
    expect([await first.history('a'), await first.history('b')]).toEqual(['server a', 'server b']);
  });
});

describe('values that were not taken lapse', () => {
  test.each([
    ['invalidate', invalidate],
    ['evict', evict],
  ])('at %s, even of what is not alive', async (_, outdate) => {
    await serve(['a', 'b']);
    const { history, provider, registry } = createBrowser();
    outdate(registry.open().run(() => provider.room('other').history));
    expect(await history('a')).toBe('browser');
    await serve(['late']);
    await tick();
    expect(await history('late')).toBe('browser');
  });

  test('at the invalidation of a component that was never built', async () => {
    await serve(['a']);
    const { history, provider } = createBrowser();
    invalidate(provider.room, 'a');
    expect(await history('a')).toBe('browser');
  });

  test('10 s after the page has loaded, however long that took', async () => {
    await serve(['a', 'b']);
    vi.useFakeTimers();
    const { history } = createBrowser();
    endPage();
    vi.advanceTimersByTime(60_000);
    loadPage();
    vi.advanceTimersByTime(9_999);
    expect(await history('a')).toBe('server a');
    vi.advanceTimersByTime(1);
    expect(await history('b')).toBe('browser');
  });

  test.each([
    [4_000, 'server a'],
    [10_000, 'browser'],
  ])('at the same time for a registry that comes %i ms after the load', async (age, first) => {
    await serve(['a', 'b']);
    vi.useFakeTimers();
    loadPage();
    vi.spyOn(performance, 'getEntriesByType').mockReturnValue([{ loadEventStart: 500 }]);
    vi.advanceTimersByTime(500 + age);
    const { history } = createBrowser();
    expect(await history('a')).toBe(first);
    vi.advanceTimersByTime(10_000 - age);
    expect(await history('b')).toBe('browser');
  });
});

describe('after a refresh, even of what is not alive', () => {
  function refreshAnother({ provider, registry }) {
    return refresh(registry.open().run(() => provider.room('other').history));
  }

  test('a value is still given, and its dep is then refreshed, once', async () => {
    await serve(['a', 'unread']);
    const browser = createBrowser();
    await refreshAnother(browser);
    expect(browser.history('a').value).toBe('server a');
    await vi.waitUntil(() => browser.history('a').value === 'browser');
    await tick();
    expect([browser.loads.map(({ key }) => key), browser.errors]).toEqual([['a'], []]);
  });

  test.each([
    ['gives a value', (load) => load.resolve('server'), 'server'],
    ['fails', (load) => load.reject(new Error('Offline')), 'browser'],
  ])('the browser loads once, after an announced load that %s', async (_, settle, first) => {
    const server = await streamWhileLoading('a');
    const browser = createBrowser();
    await refreshAnother(browser);
    const waiting = browser.history('a');
    await tick();
    expect(browser.loads).toEqual([]);
    settle(server.loads[0]);
    expect(await waiting).toBe(first);
    await vi.waitUntil(() => browser.history('a').value === 'browser');
    await tick();
    expect(browser.loads).toHaveLength(1);
  });

  test('a dep that was alive at the time, and was not meant, is left alone', async () => {
    const server = await streamWhileLoading('a');
    const browser = createBrowser();
    const waiting = browser.history('a');
    await refreshAnother(browser);
    server.loads[0].resolve('server');
    await waiting.then(tick);
    expect(browser.loads).toEqual([]);
  });

  test('nothing is loaded for a dep whose reader has left, and other values stay', async () => {
    await serve(['a', 'b']);
    const browser = createBrowser();
    await refreshAnother(browser);
    const visit = browser.registry.open();
    browser.history('a', visit);
    await visit.dispose().then(tick);
    expect([browser.loads, browser.errors]).toEqual([[], []]);
    expect(browser.history('b').value).toBe('server b');
  });

  test("the server's value stays if its refresh fails", async () => {
    await serve(['a']);
    const error = new Error('Offline');
    const browser = createChat(() => Promise.reject(error));
    receiveHandover(browser.registry);
    await refreshAnother(browser);
    browser.history('a');
    await vi.waitUntil(() => browser.errors.length > 0);
    expect([browser.history('a').value, browser.errors]).toEqual(['server a', [error]]);
  });
});

describe('the browser', () => {
  test('waits for a load that was announced, and for no other', async () => {
    const server = await streamWhileLoading('a');
    const { history, loads } = createBrowser();
    const announced = history('a');
    expect(await history('b')).toBe('browser');
    server.loads[0].resolve('server');
    expect(await announced).toBe('server');
    expect(loads.map(({ key }) => key)).toEqual(['b']);
  });

  test('loads for itself if the page ends first', async () => {
    await streamWhileLoading('a', 'b');
    const { history, loads } = createBrowser();
    const waiting = history('a');
    await tick();
    expect(loads).toEqual([]);
    endPage();
    expect([await waiting, await history('b')]).toEqual(['browser', 'browser']);
  });

  test("loads for itself as soon as the server's load fails, and sees no error", async () => {
    const server = await streamWhileLoading('a');
    const written = vi.spyOn(document.body, 'insertAdjacentHTML');
    const waiting = createBrowser().history('a');
    server.loads[0].reject(new Error('The password is wrong'));
    expect(await waiting).toBe('browser');
    expect(written.mock.calls.join()).toMatch(/{"\w+":"withdrawn"}/);
    expect(written.mock.calls.join()).not.toContain('password');
  });

  test('stops waiting when the dep ends, and loads nothing for nobody', async () => {
    await streamWhileLoading('a');
    const { history, registry, loads } = createBrowser();
    const visit = registry.open();
    const waiting = history('a', visit);
    await visit.dispose();
    await expect(waiting).rejects.toMatchObject({ name: 'AbortError' });
    endPage();
    expect(loads).toEqual([]);
  });

  test('loads for a dep that is invalidated while it waits', async () => {
    const server = await streamWhileLoading('a');
    const { history, provider } = createBrowser();
    history('a');
    invalidate(provider.room, 'a');
    const rebuilt = history('a');
    server.loads[0].resolve('server');
    expect(await rebuilt).toBe('browser');
  });

  test('reads an element that arrives in parts once it is whole', async () => {
    const server = await streamWhileLoading('a');
    const waiting = createBrowser().history('a');
    const written = vi.spyOn(document.body, 'insertAdjacentHTML').mockImplementation(() => {});
    server.loads[0].resolve('server');
    await vi.waitUntil(() => written.mock.lastCall);
    const [, start, rest] = /(.*serv)(.*)<\/script>/.exec(written.mock.lastCall[1]);
    written.mockRestore();

    write(`${start}</script>`);
    await tick();
    document.body.lastChild.firstChild.appendData(rest);
    expect(await waiting).toBe('server');
  });

  test('loads a value that it cannot read, and reports its name', async () => {
    const server = createServer(() => new Set());
    await server.history('a');
    write(server.handover.html().replace('Set', 'Unheard'));
    const { history, errors } = createBrowser();
    expect(await history('a')).toBe('browser');
    expect(errors.map(String)).toEqual([expect.stringContaining('"history" could not be read')]);
  });
});
