import { Injector, Scope } from '@ninelives/api';
import { evict, invalidate, lazyDep, rcDep, refresh } from '@ninelives/core';
import {
  assertNoLeaks,
  inspect,
  invalidateNode,
  observe,
  toMermaid,
  whyAlive,
} from '@ninelives/core/inspect';
import { describe, expect, it } from 'vitest';
import { codeOf, component, registry, reported, screen } from './harness.js';
import { follow, server } from './live.js';
import { chat, find, holders, open, states } from './inspect-support.js';

const Chat = new Injector('chat');
const delegateIn = (lifetime) => Chat.injectWith(lifetime, () => {});
const causes = () =>
  Object.fromEntries(
    inspect(registry).nodes.flatMap(({ name, stale }) => (stale ? [[name, stale.name]] : [])),
  );

function record() {
  const lines = [];
  observe(registry, ({ type, node, holder, cause }) => {
    lines.push([type, node.name, (holder ?? cause)?.name].filter(Boolean).join(' '));
  });
  return lines;
}

describe('what is stale', () => {
  it('is marked with the node that made it so, in snapshots, events and diagrams', () => {
    const { app, room } = chat();
    const { socket } = registry.create(() => app());
    open('screen', () => room('a').model());
    const lines = record();
    invalidate(socket);

    const stale = ['app.socket', 'room("a").repo', 'room("a").model'];
    expect(causes()).toEqual(Object.fromEntries(stale.map((name) => [name, 'app.socket'])));
    expect(find('room("a").repo').stale.id).toBe(find('app.socket').id);
    expect(lines).toEqual(stale.map((name) => `stale ${name} app.socket`));
    expect(toMermaid(inspect(registry)).match(/stale/g)).toHaveLength(3);
  });

  it('is listed while only a stale delegate holds it, and no injection is shown to', () => {
    const { app } = chat();
    registry.register(Chat, () => app().socket());
    const screen = registry.open('screen');
    delegateIn(screen);
    const before = holders();
    invalidate(app);
    expect(holders()).toEqual(before);
    expect(causes()).toEqual({ app: 'app', 'app.socket': 'app' });
    void screen.dispose();
    expect(states()).toEqual({});
  });

  it('can be chosen by its id, if it is shared', () => {
    const { room } = chat();
    const screen = open('screen', () => room('a').model());
    for (const id of [find('screen').id, find('room("a").model').id, 'id']) {
      expect(codeOf(() => invalidateNode(registry, id))).toBe('BAD_ARGUMENT');
    }
    const { id } = find('room("a").repo');
    invalidateNode(registry, id);
    expect(Object.keys(causes())).toEqual(['room("a").model', 'room("a").repo']);
    void screen.dispose();
    invalidateNode(registry, id);
    expect(states()).toEqual({});
  });
});

describe('a scope', () => {
  const [Org, Room, Wizard] = [new Scope('org'), new Scope('place'), new Scope('wizard')];
  function enter() {
    const { room } = chat();
    registry.register(Chat, (_, { key }) => room(key), { scope: Room });
    const around = Org.open(registry, { id: 1 });
    delegateIn(Room.open(around, 'a').open('screen'));
    return around;
  }

  it('is a node that holds what its delegates read', () => {
    enter();
    Wizard.open(registry);
    expect(holders()).toMatchObject({
      'org({"id":1})': ['org', 'place("a")'],
      'place("a")': ['place'],
      'room("a")': ['place("a")'],
      screen: ['place'],
    });
    expect(find('place("a")')).toMatchObject({
      kind: 'scope',
      group: 'place',
      key: '"a"',
      state: 'live',
    });
    const wizard = inspect(registry).nodes.find(
      ({ kind, group }) => kind === 'scope' && group === 'wizard',
    );
    expect(wizard).toStrictEqual({
      id: wizard.id,
      kind: 'scope',
      name: 'wizard',
      group: 'wizard',
      state: 'live',
      holders: wizard.holders,
    });
  });

  it('is named in a chain of holders, and counts as a leak only for what it holds', () => {
    Wizard.open(registry);
    assertNoLeaks(registry);
    enter();
    const [chain] = whyAlive(registry, find('app').id);
    expect(chain.map(({ name }) => name)).toEqual([
      'org',
      'place',
      'place("a")',
      'room("a")',
      'app',
    ]);
    expect(() => assertNoLeaks(registry)).toThrow('org holds room("a"), app');
  });

  it('has its events', () => {
    const lines = record();
    void enter().dispose();
    expect(lines.filter((line) => line.includes('place("a")'))).toEqual([
      'created place("a")',
      'held place("a") place',
      'held org({"id":1}) place("a")',
      'held room("a") place("a")',
      'released room("a") place("a")',
      'released place("a") place',
      'disposed place("a")',
      'released org({"id":1}) place("a")',
    ]);
  });
});

describe('a refresh', () => {
  async function loaded() {
    const api = server('tasks');
    const app = component('app', () => ({ tasks: rcDep(api.load) }));
    const { tasks } = follow(() => app()).value;
    follow(tasks);
    await api.answer();
    const nodes = () => inspect(registry).nodes.filter(({ name }) => name === 'app.tasks');
    return { api, tasks, nodes };
  }

  it('in flight is shown on the old instance, which holds its successor and nothing else new', async () => {
    const { api, tasks, nodes } = await loaded();
    const before = inspect(registry).nodes;
    void refresh(tasks);
    const [old, successor] = nodes();
    expect([old.state, old.refresh]).toEqual(['live', { state: 'loading', failures: 0 }]);
    expect(successor).toMatchObject({ state: 'loading', holders: [old.id] });
    expect(toMermaid(inspect(registry))).toContain('rcDep, refreshing');
    const others = inspect(registry).nodes.filter(({ name }) => name !== 'app.tasks');
    expect(others).toEqual(before.filter(({ name }) => name !== 'app.tasks'));
    await api.answer();
    expect(nodes().map(({ id, refresh }) => [id, refresh])).toEqual([[successor.id, undefined]]);
  });

  it.each([
    [new Error('500'), 'Error: 500'],
    [Object.create(null), '(object)'],
  ])('that is failing gives the count, and the last error as text (%#)', async (error, text) => {
    const { api, tasks, nodes } = await loaded();
    for (const each of ['first', error]) await (void refresh(tasks), api.fail(each));
    expect(nodes().map(({ refresh }) => refresh)).toEqual([
      { state: 'failing', failures: 2, error: text },
    ]);
    expect(toMermaid(inspect(registry))).toContain('rcDep, refresh failing');
    expect(reported()).toHaveLength(2);
  });

  it('is told to observers, who hear of no lifetime of its own', async () => {
    const { api, tasks, nodes } = await loaded();
    const [{ id }] = nodes();
    const events = [];
    observe(registry, ({ type, node, holder }) => {
      const label = (it) => (it.id === id ? 'old' : it.kind === 'rcDep' ? 'new' : it.name);
      if (node.kind === 'rcDep')
        events.push([type, label(node), ...(holder ? [label(holder)] : [])].join(' '));
    });
    await Promise.all([refresh(tasks), api.answer()]);
    expect(events).toEqual([
      ...['refreshing old', 'held new old', 'created new', 'stale old', 'held new screen'],
      ...['released old screen', 'released new old', 'disposed old'],
    ]);
  });
});

it('what is evicted is shown with its cause, also if it is built later', () => {
  const user = component('user', () => ({ api: lazyDep(() => 1), draft: rcDep(() => 2) }));
  const { value } = screen(() => (user().api(), user()));
  const events = [];
  observe(
    registry,
    ({ type, node, cause }) => type === 'evicted' && events.push([node.name, cause.name]),
  );
  evict(user);
  screen(value.draft);
  const evicted = inspect(registry).nodes.flatMap((node) =>
    node.evicted ? [[node.name, node.evicted.name]] : [],
  );
  const expected = ['user', 'user.api', 'user.draft'].map((name) => [name, 'user']);
  expect([evicted, events]).toEqual([expected, expected]);
  expect(toMermaid(inspect(registry))).toContain('lazyDep, evicted');
});
