import { Injector } from '@ninelives/api';
import { currentLifetime, DependencyRegistry, keyedDep } from '@ninelives/core';
import { lazyDep, newDep, rcDep } from '@ninelives/core';
import { assertNoLeaks, inspect, whyAlive } from '@ninelives/core/inspect';
import { describe, expect, it, vi } from 'vitest';
import { codeOf, component, deferred, inject, OpenProvider, registry } from './harness.js';
import { settle, thrownBy } from './harness.js';
import { chat, ends, find, holders, open, states } from './inspect-support.js';

const chainsOf = (name, from = registry) =>
  whyAlive(from, find(name, from).id).map((chain) => chain.map((node) => node.name).join(' > '));

describe('inspect', () => {
  it('lists lifetimes, components and dep instances, with their holders', () => {
    const { room } = chat();
    open('left', () => room('a').model());
    open('right', () => room('a').repo());

    expect(holders()).toEqual({
      left: [],
      right: [],
      app: ['room("a")'],
      'app.socket': ['room("a").repo'],
      'room("a")': ['left', 'right'],
      'room("a").model': ['left'],
      'room("a").repo': ['right', 'room("a").model'],
    });
    expect(find('room("a")')).toMatchObject({ kind: 'component', key: '"a"', group: 'room' });
    expect(find('room("a").model')).toStrictEqual({
      id: expect.any(Number),
      kind: 'newDep',
      name: 'room("a").model',
      group: 'room.model',
      component: find('room("a")').id,
      state: 'live',
      holders: [find('left').id],
    });
    expect([find('left').kind, find('app.socket').kind]).toEqual(['lifetime', 'rcDep']);
  });

  it('lists nothing before the first read and after the last release', () => {
    const { room } = chat();
    expect(inspect(registry)).toEqual({ nodes: [] });
    void open('screen', () => room('a').model()).dispose();
    expect(inspect(registry)).toEqual({ nodes: [] });
  });

  it('takes names from properties, and runs no getter or factory', () => {
    const getter = vi.fn();
    const unread = vi.fn();
    class Provider extends OpenProvider {
      shop = this.componentWrapper(() => {
        const [a, b, c] = [lazyDep(() => 1), lazyDep(() => 2, { name: 'tax' }), lazyDep(() => 3)];
        const deps = { cart: a, b, total: lazyDep(() => a() + b() + c()), x: lazyDep(unread) };
        return Object.defineProperty(deps, 'trap', { get: getter, enumerable: true });
      });
    }
    const shop = new DependencyRegistry(new Provider());
    shop.create((provider) => provider.shop().total());

    expect(Object.keys(states(shop)).sort()).toEqual(
      ['registry', 'shop', 'shop.(unnamed)', 'shop.cart', 'shop.tax', 'shop.total'].sort(),
    );
    expect(getter).not.toHaveBeenCalled();
    expect(unread).not.toHaveBeenCalled();
  });

  it.each([
    ['a', '"a"'],
    [0, '0'],
    [null, 'null'],
    [10n, '10n'],
    [Symbol('s'), 'Symbol#1'],
    [{ b: [1], a: 'x' }, '{"a":"x","b":[1]}'],
    [new (class User {})(), 'User#1'],
  ])('writes the key %s as %s, in plain JSON', (key, text) => {
    const { room } = chat();
    open('screen', () => room(key).model());
    expect(find(`room(${text})`).key).toBe(text);
    expect(JSON.parse(JSON.stringify(inspect(registry)))).toStrictEqual(inspect(registry));
  });

  it('gives the instances of a keyedDep their keys and one group', () => {
    const app = component('app', () => ({ avatar: keyedDep(() => rcDep(() => ({}))) }));
    open('screen', () => [app().avatar(1), app().avatar(2)]);
    expect(find('app.avatar(1)')).toMatchObject({ key: '1', group: 'app.avatar' });
    expect(find('app.avatar(2)')).toMatchObject({ key: '2', group: 'app.avatar' });
  });

  it('keeps an id for as long as its node lives, and gives a new instance a new one', () => {
    const { app } = chat();
    const first = open('first', () => app().socket());
    const { id } = find('app.socket');
    const second = open('second', () => app().socket());
    void first.dispose();
    expect(find('app.socket').id).toBe(id);
    void second.dispose();
    open('third', () => app().socket());
    expect(find('app.socket').id).not.toBe(id);
  });

  it('gives the holds of a newDep with nothing to dispose to its reader', () => {
    const { app } = chat();
    const view = component('view', () => ({ plain: newDep(() => [app().socket()]) }));
    open('screen', () => view().plain());
    expect(holders()).toEqual({
      screen: [],
      view: ['screen'],
      app: ['screen'],
      'app.socket': ['screen'],
    });
  });

  it('shows one registry node for create and the delegates', () => {
    const { app, room } = chat();
    const Chat = new Injector('chat');
    registry.create(() => app());
    registry.register(Chat, () => ({ room: room('a') }));
    Chat.injectWith(registry.open('screen'), () => {});

    expect(holders()).toEqual({
      registry: [],
      screen: [],
      app: ['registry', 'room("a")'],
      'room("a")': ['registry'],
    });
  });

  it('shows a child lifetime under what opened it', () => {
    const app = component('app', () => ({ job: rcDep((lifetime) => lifetime.open('task')) }));
    open('screen', () => app().job()).open('dialog');
    registry.create(() => currentLifetime().open('background'));
    expect(holders()).toMatchObject({
      dialog: ['screen'],
      task: ['app.job'],
      background: ['registry'],
    });
  });

  it('shows a dep as the holder of its component when nothing else explains that', () => {
    const { app } = chat();
    const first = registry.open('first');
    const { socket } = inject(first, () => app());
    open('second', socket);
    void first.dispose();
    expect(chainsOf('app')).toEqual(['second > app.socket > app']);
  });

  it('leaves no trace of a failed injection', () => {
    const { room } = chat();
    const lifetime = registry.open('screen');
    thrownBy(() => inject(lifetime, () => [room('a').model(), room('a').missing()]));
    expect(holders()).toEqual({ screen: [] });
  });

  it.each([undefined, null, {}, 'registry'])('refuses %s for a registry', (value) => {
    for (const work of [inspect, assertNoLeaks, (it) => whyAlive(it, 1)]) {
      expect(codeOf(() => work(value))).toBe('BAD_ARGUMENT');
    }
  });
});

describe('states', () => {
  it('has an async dep loading until it resolves', async () => {
    const { promise, resolve } = deferred();
    const app = component('app', () => ({ user: rcDep(() => promise) }));
    open('screen', () => app().user());
    expect(states()).toEqual({ screen: 'live', app: 'live', 'app.user': 'loading' });
    resolve();
    await settle();
    expect(find('app.user').state).toBe('live');
  });

  it('has a node idle, with the time of its end, until it is read again or ends', () => {
    vi.useFakeTimers({ now: 1000 });
    const { room } = chat({ keepAlive: 500 });
    void open('first', () => room('a').model()).dispose();
    expect(states()).toEqual({ 'room("a")': 'idle', app: 'live' });
    expect(find('room("a")')).toMatchObject({ expiresAt: 1500, holders: [] });
    expect(chainsOf('app')).toEqual(['room("a") > app']);

    vi.advanceTimersByTime(200);
    const second = open('second', () => room('a'));
    expect(find('room("a")').state).toBe('live');
    expect(find('room("a")')).not.toHaveProperty('expiresAt');

    void second.dispose();
    expect(find('room("a")').expiresAt).toBe(1700);
    vi.advanceTimersByTime(500);
    expect(states()).toEqual({});
  });

  it.each([Infinity, 2 ** 31])('gives no time for a keepAlive of %d, which never ends', (ms) => {
    const { room } = chat({ keepAlive: ms });
    void open('screen', () => room('a')).dispose();
    expect(find('room("a")').state).toBe('idle');
    expect(find('room("a")')).not.toHaveProperty('expiresAt');
  });

  it('shows an idle rcDep as what keeps its component', () => {
    const app = component('app', () => ({ cache: rcDep(() => ({}), { keepAlive: 1e6 }) }));
    void open('screen', () => app().cache()).dispose();
    expect(states()).toEqual({ 'app.cache': 'idle', app: 'live' });
    expect(chainsOf('app')).toEqual(['app.cache > app']);
    expect(chainsOf('app.cache')).toEqual(['app.cache']);
  });

  function slowToClose() {
    const { promise, resolve } = deferred();
    const app = component('app', () => {
      const socket = rcDep(() => ({}));
      return { socket, repo: rcDep(() => [socket()], { dispose: () => promise }) };
    });
    return { app, finish: resolve };
  }

  it.each(['screen', 'registry'])('lists what is closing after the %s ends', async (which) => {
    const { app, finish } = slowToClose();
    const screen = open('screen', () => app().repo());
    const done = (which === 'screen' ? screen : registry).dispose();
    const [during, waits] = [states(), chainsOf('app.socket')];
    finish();
    await done;

    expect(during).toEqual({ app: 'closing', 'app.repo': 'closing', 'app.socket': 'closing' });
    expect(waits).toEqual(['app.repo > app.socket']);
    expect(states()).toEqual({});
  });

  it('lists a closing instance beside its successor', () => {
    const { app, finish } = slowToClose();
    void open('first', () => app().repo()).dispose();
    open('second', () => app().repo());
    const repos = inspect(registry).nodes.filter(({ name }) => name === 'app.repo');
    finish();
    expect(repos.map(({ state }) => state).sort()).toEqual(['closing', 'live']);
  });

  it('has a dep closing while its abandoned factory still runs', async () => {
    const { promise, resolve } = deferred();
    const app = component('app', () => ({ user: rcDep(() => promise) }));
    const done = open('screen', () => app().user()).dispose();
    const during = states();
    resolve();
    await done;
    expect(during).toEqual({ app: 'closing', 'app.user': 'closing' });
  });
});

describe('pinned rcDeps', () => {
  it('names the lazyDeps that reach one, however indirectly', () => {
    const app = component('app', () => {
      const socket = rcDep(() => ({}));
      const repo = rcDep(() => [socket()]);
      const model = newDep(() => [repo()], ends);
      const search = lazyDep(() => [model()]);
      const stats = lazyDep(() => [socket()]);
      return { socket, repo, model, search, stats, all: lazyDep(() => [search(), stats()]) };
    });
    open('screen', () => app().all());
    const [search, stats] = [find('app.search').id, find('app.stats').id];
    expect(find('app.repo').pinnedBy).toEqual([search]);
    expect(new Set(find('app.socket').pinnedBy)).toEqual(new Set([search, stats]));
    expect(find('app.model')).not.toHaveProperty('pinnedBy');
  });

  it('reports none that only screens hold', () => {
    const { room } = chat();
    open('screen', () => room('a').model());
    expect(inspect(registry).nodes.filter((node) => 'pinnedBy' in node)).toEqual([]);
  });
});

describe('whyAlive', () => {
  it('gives a chain from each lifetime down to the node', () => {
    const { app, room } = chat();
    open('left', () => room('a').model());
    open('right', () => room('a').repo());
    registry.create(() => app().socket());
    expect(chainsOf('app.socket').sort()).toEqual([
      'left > room("a").model > room("a").repo > app.socket',
      'registry > app.socket',
      'right > room("a").repo > app.socket',
    ]);
    expect(chainsOf('left')).toEqual(['left']);
  });

  it('goes round a ring once', () => {
    const app = component('app', () => {
      const a = rcDep(() => ({}), { wire: () => b() });
      const b = rcDep(() => ({}), { wire: () => a() });
      return { a, b };
    });
    const screen = open('screen', () => app().a());
    expect(holders()).toMatchObject({ 'app.a': ['app.b', 'screen'], 'app.b': ['app.a'] });
    expect(chainsOf('app.a')).toEqual(['screen > app.a']);
    expect(chainsOf('app.b')).toEqual(['screen > app.a > app.b']);
    void screen.dispose();
    expect(states()).toEqual({});
  });

  it('explains each member of an idle ring', () => {
    const left = component('left', () => ({ peer: lazyDep(() => right()) }), { keepAlive: 1e6 });
    const right = component('right', () => ({ peer: lazyDep(() => left()) }));
    void open('screen', () => left().peer().peer()).dispose();
    expect(find('left').state).toBe('idle');
    expect(chainsOf('left')).toEqual(['left']);
    expect(chainsOf('right.peer')).toEqual(['left > left.peer > right > right.peer']);
  });

  it('does not list every route through a ladder of diamonds', () => {
    const step = component('step', (n) => n && [side([n, 'l']), side([n, 'r'])]);
    const side = component('side', ([n]) => step(n - 1));
    open('screen', () => step(40));
    expect(whyAlive(registry, find('step(0)').id).map((chain) => chain.length)).toEqual([82, 82]);
  });

  it('has no chain for a node that has ended, and refuses what is no id', () => {
    const screen = open('screen', () => {});
    const node = find('screen');
    void screen.dispose();
    expect(whyAlive(registry, node.id)).toEqual([]);
    expect(codeOf(() => whyAlive(registry, node))).toBe('BAD_ARGUMENT');
  });
});

describe('child registries', () => {
  function family() {
    const { app, room } = chat();
    const Chat = new Injector('chat');
    registry.register(Chat, () => ({ socket: () => app().socket() }));
    const provider = new OpenProvider();
    const child = new DependencyRegistry(provider, { parent: registry });
    const page = provider.component('page', () => ({
      feed: rcDep((lifetime) => [Chat.injectWith(lifetime, (chat) => chat.socket())]),
    }));
    open('outer', () => room('a'));
    inject(child.open('inner'), () => page().feed());
    return child;
  }

  it('are part of their parent’s snapshot', () => {
    const child = family();
    expect(chainsOf('app.socket')).toEqual(['inner > page.feed > app.socket']);
    void child.dispose();
    expect(Object.keys(states()).sort()).toEqual(['app', 'outer', 'room("a")']);
  });

  it('list what they hold of their parent, under the same ids', () => {
    const child = family();
    expect(Object.keys(states(child)).sort()).toEqual([
      'app',
      'app.socket',
      'inner',
      'page',
      'page.feed',
    ]);
    expect(find('app.socket', child).id).toBe(find('app.socket').id);
  });

  it('list what is closing after their parent ends', async () => {
    const child = family();
    const { promise, resolve } = deferred();
    child.open('slow').onDispose(() => promise);
    const done = registry.dispose();
    const during = states(child);
    resolve();
    await done;
    expect(during).toEqual({ slow: 'closing' });
  });
});

describe('assertNoLeaks', () => {
  it('lists what each open lifetime still holds', () => {
    const { app, room } = chat();
    open('left', () => room('a').repo());
    open('right', () => app());
    const { code, message } = thrownBy(() => assertNoLeaks(registry));
    expect(code).toBe('LEAK');
    expect(message).toContain('left holds room("a"), room("a").repo, app, app.socket');
    expect(message).toContain('right holds app');
  });

  it('sees through child lifetimes and child registries', () => {
    const { app } = chat();
    const child = new DependencyRegistry(undefined, { parent: registry });
    inject(child.open('request').open('step'), () => app());
    expect(() => assertNoLeaks(registry)).toThrow('request holds app');
  });

  it('accepts what the registry or a keepAlive period holds, and empty lifetimes', () => {
    const { app, room } = chat({ keepAlive: 1e6 });
    registry.create(() => inject(currentLifetime().open('background'), () => app().socket()));
    registry.open('empty');
    const screen = open('screen', () => room('a').model());
    expect(codeOf(() => assertNoLeaks(registry))).toBe('LEAK');
    void screen.dispose();
    expect(() => assertNoLeaks(registry)).not.toThrow();
  });
});
