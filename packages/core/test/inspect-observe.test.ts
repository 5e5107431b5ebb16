import { currentLifetime, DependencyRegistry, lazyDep, newDep, rcDep } from '@ninelives/core';
import { inspect, observe, whyAlive } from '@ninelives/core/inspect';
import { describe, expect, it, vi } from 'vitest';
import { codeOf, component, deferred, inject, raise, registry } from './harness.js';
import { reported, settle, thrownBy } from './harness.js';
import { chat, ends, find, open, states } from './inspect-support.js';

function record(from = registry) {
  const events = [];
  const stop = observe(from, (event) => void events.push(event));
  const line = ({ type, node, holder }) =>
    `${type} ${node.name}${holder ? ` by ${holder.name}` : ''}`;
  const of = (type, name) => events.find((each) => each.type === type && each.node.name === name);
  return { stop, of, take: () => events.splice(0).map(line) };
}

function clock() {
  let time = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => time);
  return (ms) => void (time += ms);
}

describe('observe', () => {
  it('reports each step of a screen’s life, in order', () => {
    const { room } = chat();
    const { take } = record();
    const screen = open('screen', () => room('a').model());
    expect(take()).toEqual([
      'created screen',
      'created app',
      'held app by room("a")',
      'created room("a")',
      'held room("a") by screen',
      'created app.socket',
      'held app.socket by room("a").repo',
      'created room("a").repo',
      'held room("a").repo by room("a").model',
      'created room("a").model',
      'held room("a").model by screen',
    ]);

    void screen.dispose();
    expect(take()).toEqual([
      'disposed screen',
      'released room("a") by screen',
      'released room("a").model by screen',
      'disposed room("a").model',
      'released room("a").repo by room("a").model',
      'disposed room("a").repo',
      'released app.socket by room("a").repo',
      'disposed app.socket',
      'disposed room("a")',
      'released app by room("a")',
      'disposed app',
    ]);
  });

  it('joins a registry that is already running, with the ids of its snapshots', () => {
    const { app } = chat();
    const screen = open('screen', () => app().socket());
    const { id } = find('app.socket');
    const { of } = record();
    void screen.dispose();
    expect(of('disposed', 'app.socket').node).toMatchObject({ id, kind: 'rcDep' });
  });

  it('times factories and disposers, waiting included', async () => {
    const spend = clock();
    const [loaded, closed] = [deferred(), deferred()];
    const app = component('app', () => ({
      quick: newDep(() => spend(3), { dispose: () => spend(2) }),
      slow: rcDep(() => loaded.promise, { dispose: () => closed.promise }),
    }));
    const { of } = record();
    const screen = open('screen', () => [app().quick(), app().slow()]);
    spend(40);
    loaded.resolve();
    await settle();
    const done = screen.dispose();
    spend(8);
    closed.resolve();
    await done;

    expect(of('created', 'app.quick')).toMatchObject({ duration: 3, time: 3 });
    expect(of('created', 'app.slow')).toMatchObject({ duration: 40, time: 43 });
    expect(of('disposed', 'app.quick').duration).toBe(2);
    expect(of('disposed', 'app.slow').duration).toBe(10);
  });

  it('reports a failure with its error, and no disposal of what was never built', () => {
    const error = new Error('no');
    const app = component('app', () => ({ broken: rcDep(() => raise(error)) }));
    registry.create(() => app());
    const { of, take } = record();
    thrownBy(() => registry.create(() => app().broken()));
    expect(of('failed', 'app.broken').error).toBe(error);
    expect(take()).toEqual(['failed app.broken']);
  });

  it('reports the rejection of a factory that began before it did', async () => {
    const { promise, reject } = deferred();
    const app = component('app', () => ({ user: rcDep(() => promise) }));
    open('screen', () => app().user());
    const { take } = record();
    reject(new Error('no'));
    await settle();
    expect(take()).toEqual(['failed app.user']);
  });

  it('reports the disposal of a value whose hook failed', () => {
    const app = component('app', () => ({ db: lazyDep(() => ({}), { init: () => raise('no') }) }));
    registry.create(() => app());
    const { take } = record();
    thrownBy(() => registry.create(() => app().db()));
    expect(take().filter((line) => !line.includes(' by '))).toEqual([
      'created app.db',
      'failed app.db',
      'disposed app.db',
    ]);
  });

  it('says nothing of a keepAlive period, or of a newDep with nothing to dispose', () => {
    vi.useFakeTimers();
    const app = component('app', () => {
      const cache = rcDep(() => ({}), { keepAlive: 100 });
      return { cache, view: newDep(() => [cache()]) };
    });
    const { view } = registry.create(() => app());
    const { take } = record();
    void open('screen', view).dispose();
    expect(take().filter((line) => /cache|view/.test(line))).toEqual([
      'created app.cache',
      'held app.cache by screen',
      'released app.cache by screen',
    ]);
    vi.advanceTimersByTime(100);
    expect(take()).toEqual(['disposed app.cache']);
  });

  it('leaves a child registry’s own nodes to the child’s listeners', () => {
    const child = new DependencyRegistry(undefined, { parent: registry });
    const [outer, inner] = [record(), record(child)];
    child.open('request');
    expect([outer.take(), inner.take()]).toEqual([[], ['created request']]);
  });

  it('stops each subscription by itself', () => {
    const listener = vi.fn();
    const [first, second] = [observe(registry, listener), observe(registry, listener)];
    first();
    first();
    registry.open();
    expect(listener).toHaveBeenCalledOnce();
    second();
    const { take } = record();
    second();
    registry.open('later');
    expect(listener).toHaveBeenCalledOnce();
    expect(take()).toEqual(['created later']);
  });

  it('does not call a listener that another has just stopped', () => {
    const listener = vi.fn();
    observe(registry, () => stop());
    const stop = observe(registry, listener);
    registry.open();
    expect(listener).not.toHaveBeenCalled();
  });

  it.each([
    ['throws', (error) => raise(error)],
    ['rejects', (error) => Promise.reject(error)],
  ])('is not harmed by a listener that %s', async (_, fail) => {
    const { room } = chat();
    const error = new Error('listener');
    const stop = observe(registry, () => fail(error));
    const { take } = record();
    const screen = open('screen', () => room('a').model());
    expect(find('app.socket').state).toBe('live');
    await screen.dispose();
    stop();
    await settle();

    expect(states()).toEqual({});
    expect(take()).toHaveLength(22);
    expect(reported()).toEqual(Array(22).fill(error));
  });

  it('runs a listener with no lifetime current, and lets it inspect', () => {
    const { room } = chat();
    const codes = new Set();
    observe(registry, () => {
      codes.add(codeOf(currentLifetime));
      for (const { id } of inspect(registry).nodes) whyAlive(registry, id);
    });
    void open('screen', () => room('a').model()).dispose();
    expect([...codes]).toEqual(['NO_LIFETIME']);
  });

  it('keeps no value alive', async () => {
    const app = component('app', () => ({ model: newDep(() => ({}), ends) }));
    record();
    const screen = registry.open();
    const ref = new WeakRef(inject(screen, () => app().model()));
    inspect(registry);
    await screen.dispose();
    await settle();
    gc();
    expect(ref.deref()).toBeUndefined();
  });

  it('refuses a wrong argument', () => {
    expect(codeOf(() => observe({}, () => {}))).toBe('BAD_ARGUMENT');
    expect(codeOf(() => observe(registry))).toBe('BAD_ARGUMENT');
  });
});

it('times a newDep that a factory of its own component reads', () => {
  const spend = clock();
  const app = component('app', () => {
    const part = newDep(() => spend(3), ends);
    return { whole: rcDep(() => part(), { name: 'whole' }), part };
  });
  const { of } = record();
  open('screen', () => app().whole());
  expect(of('created', 'app.part').duration).toBe(3);
});
