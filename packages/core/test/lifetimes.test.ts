import { Injector, type Lifetime } from '@ninelives/api';
import { currentLifetime, lazyDep, newDep, rcDep } from '@ninelives/core';
import { getEventListeners } from 'node:events';
import { describe, expect, test, vi } from 'vitest';
import {
  codeOf,
  component,
  deferred,
  inject,
  isPending,
  raise,
  registry,
  reported,
  screen,
  settle,
  thrownBy,
} from './harness.js';
import { alive, disposed, make, makeSlow } from './ledger.js';

const failure = new Error('failure');
const chat = () =>
  component('app', () => ({
    socket: rcDep(() => make('socket')),
    slow: newDep(() => makeSlow('slow')),
  }));

const ofDep = (kind: typeof newDep) => () => {
  const app = component('app', () => ({ dep: kind((lifetime) => lifetime) }));
  return screen(() => app().dep());
};
const sources: Record<string, () => { value: Lifetime; dispose(): Promise<void> }> = {
  'an opened lifetime': () => screen((lifetime) => lifetime),
  'a child lifetime': () => screen(({ open }) => open()),
  "a builder's lifetime": () => screen(() => component('app', currentLifetime)()),
  "a newDep's lifetime": ofDep(newDep),
  "a lazyDep's lifetime": ofDep(lazyDep),
  "an rcDep's lifetime": ofDep(rcDep),
};

describe.each(Object.entries(sources))('%s', (_, create) => {
  test('has one signal, which aborts at the end, before the cleanups', () => {
    const { value, dispose } = create();
    const { signal, onDispose } = value;
    const states = [[value.ended, signal.aborted]];
    onDispose(() => states.push([value.ended, signal.aborted]));
    expect(value.signal).toBe(signal);
    dispose();
    expect(states).toEqual([
      [false, false],
      [true, true],
    ]);
  });

  test('gives an aborted signal if first asked after the end', () => {
    const { value, dispose } = create();
    dispose();
    expect([value.ended, value.signal.aborted]).toEqual([true, true]);
  });

  test('runs its cleanups once, newest first, with no arguments', () => {
    const { value, dispose } = create();
    for (const name of 'abc') value.onDispose((...args) => disposed.push(name, ...args));
    dispose();
    dispose();
    expect(disposed).toEqual(['c', 'b', 'a']);
  });

  test('runs a cleanup at once after the end, and reports its failure', () => {
    const { value, dispose } = create();
    dispose();
    value.onDispose(() => raise(failure));
    expect(reported()).toEqual([failure]);
  });

  test('holds what is read in run, in an injection, or by a child', () => {
    const room = component('room', (id: string) => ({ repo: rcDep(() => make(id)) }));
    const { value, dispose } = create();
    const { run, open } = value;
    expect(run(() => room('run').repo()).name).toBe('run');
    inject(value, () => room('injection').repo());
    inject(open(), () => room('child').repo());
    expect(alive()).toHaveLength(3);
    dispose();
    expect(alive()).toEqual([]);
  });

  test('refuses run, open and injections after the end', () => {
    const { value, dispose } = create();
    const work = vi.fn();
    dispose();
    const uses = [() => value.run(work), () => value.open(), () => inject(value, work)];
    expect(uses.map(codeOf)).toEqual(['ENDED', 'ENDED', 'ENDED']);
    expect(work).not.toHaveBeenCalled();
  });
});

test('no AbortController is made until a signal is asked for', () => {
  const controllers = vi.spyOn(globalThis, 'AbortController');
  const app = chat();
  screen(() => app().socket()).dispose();
  expect(controllers).not.toHaveBeenCalled();
});

test('run restores the lifetime that was current, even if it throws', () => {
  const [outer, inner] = [registry.open(), registry.open()];
  outer.run(() => {
    expect(inner.run(currentLifetime)).toBe(inner);
    expect(thrownBy(() => inner.run(() => raise(failure)))).toBe(failure);
    expect(currentLifetime()).toBe(outer);
  });
  expect(codeOf(currentLifetime)).toBe('NO_LIFETIME');
});

test('dispose waits for every async cleanup, and only then closes what is held', async () => {
  const app = chat();
  const cleanups = [deferred(), deferred()];
  const { lifetime } = screen(() => app().socket());
  for (const { promise } of cleanups) lifetime.onDispose(() => promise);
  const closing = lifetime.dispose();
  cleanups[1].resolve();
  expect(await isPending(closing)).toBe(true);
  expect(disposed).toEqual([]);
  cleanups[0].resolve();
  await closing;
  expect(disposed).toEqual(['socket']);
});

test('using ends a lifetime, and await using waits for it', async () => {
  const app = chat();
  {
    using lifetime = registry.open();
    inject(lifetime, () => app().socket());
  }
  expect(disposed).toEqual(['socket']);

  let slow!: ReturnType<typeof makeSlow>;
  const block = (async () => {
    await using lifetime = registry.open();
    slow = inject(lifetime, () => app().slow());
  })();
  expect(await isPending(block)).toBe(true);
  slow.finish();
  await block;
});

describe('a child lifetime', () => {
  test('may end sooner, and releases only its own holds', () => {
    const app = chat();
    const parent = registry.open();
    const [first, second] = [parent.open(), parent.open()];
    for (const child of [first, second]) inject(child, () => app().socket());
    first.dispose();
    expect([parent.ended, second.ended, alive()]).toEqual([false, false, ['socket']]);
    second.dispose();
    expect([parent.ended, alive()]).toEqual([false, []]);
  });

  test('closes before its parent, the newest sibling first', () => {
    const track = <L extends Lifetime>(name: string, lifetime: L) => (
      lifetime.onDispose(() => disposed.push(name)),
      lifetime
    );
    const parent = registry.open();
    const older = track('older', parent.open());
    track('grandchild', older.open());
    track('newer', parent.open());
    track('parent', parent).dispose();
    expect(disposed).toEqual(['newer', 'grandchild', 'older', 'parent']);
  });

  test('that is still closing holds up its parent, and what that holds', async () => {
    const app = chat();
    const parent = screen(() => app().socket());
    const flushed = deferred();
    const child = parent.lifetime.open();
    child.onDispose(() => flushed.promise);
    child.dispose();
    const closing = parent.dispose();
    expect(await isPending(closing)).toBe(true);
    expect([parent.lifetime.ended, disposed]).toEqual([true, []]);
    flushed.resolve();
    await closing;
    expect(disposed).toEqual(['socket']);
  });
});

describe.each([
  ['the registry', () => registry],
  ['a lifetime', () => registry.open()],
])('a lifetime opened on %s with a signal', (_, parent) => {
  test('ends when that aborts', () => {
    const app = chat();
    const controller = new AbortController();
    const lifetime = parent().open('request', { signal: controller.signal });
    inject(lifetime, () => app().socket());
    expect(lifetime.ended).toBe(false);
    controller.abort();
    expect([lifetime.ended, disposed]).toEqual([true, ['socket']]);
  });

  test('has ended already if that has aborted', () => {
    const signal = AbortSignal.abort();
    expect(parent().open('request', { signal }).ended).toBe(true);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  test('stops listening when it ends otherwise', async () => {
    const { signal } = new AbortController();
    parent().open('disposed', { signal }).dispose();
    parent().open('left open', { signal });
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    await registry.dispose();
    expect(getEventListeners(signal, 'abort')).toEqual([]);
    expect(signal.aborted).toBe(false);
  });
});

test('a plain class injects into its fields, reads more later, and ends it all', async () => {
  const app = chat();
  const Chat = new Injector<{ socket(): unknown; draft(): unknown }>('chat');
  const drafts = component('drafts', () => ({ draft: newDep(() => make('draft')) }));
  registry.register(Chat, () => ({ socket: () => app().socket(), draft: () => drafts().draft() }));

  class Notifier {
    readonly lifetime = registry.open('Notifier');
    readonly socket = Chat.injectWith(this.lifetime, (chat) => chat.socket());
    async reply() {
      await settle();
      return Chat.injectWith(this.lifetime, (chat) => chat.draft());
    }
  }

  const notifier = new Notifier();
  await notifier.reply();
  expect(alive()).toEqual(['socket', 'draft']);
  notifier.lifetime.dispose();
  expect(disposed).toEqual(['draft', 'socket']);
});

test('dispose waits for an async cleanup among synchronous ones', async () => {
  const [lifetime, flushed] = [registry.open(), deferred()];
  for (const cleanup of [() => {}, () => flushed.promise, () => {}]) lifetime.onDispose(cleanup);
  const closing = lifetime.dispose();
  expect(await isPending(closing)).toBe(true);
  flushed.resolve();
  await closing;
});
