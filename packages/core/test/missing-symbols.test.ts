// Hermes, Jest 29 and some browsers have no `Symbol.dispose` or `Symbol.asyncDispose`.
import { lazyDep } from '@ninelives/core';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { component, screen } from './harness.js';

const Native = Symbol;

afterEach(() => void vi.unstubAllGlobals());

/** Loads core as an engine would that lacks these symbols, and gives a way to use one dep there. */
function engineWithout(...missing: string[]) {
  removeSymbols(...missing);
  return loadCore();
}

function removeSymbols(...missing: string[]) {
  const get = (added, name) => (missing.includes(name) ? added[name] : Native[name]);
  vi.stubGlobal('Symbol', new Proxy((text) => Native(text), { get }));
}

async function loadCore() {
  vi.resetModules();
  const core = await import('@ninelives/core');

  async function mount(build) {
    const provider = new (class extends core.ComponentProvider {
      app = this.componentWrapper(build);
    })();
    const lifetime = new core.DependencyRegistry(provider).open();
    lifetime.run(() => provider.app().service());
    await lifetime.dispose();
  }
  return { ...core, mount };
}

describe.each([
  ['dispose', ['dispose', 'asyncDispose']],
  ['asyncDispose', ['dispose', 'asyncDispose']],
  ['asyncDispose', ['asyncDispose']],
])('a Symbol.%s method, on an engine without %j,', (name, missing) => {
  const define = (log) =>
    class Socket {
      async [Symbol[name]]() {
        await null;
        log.push(this);
      }
    };

  test('is called once, on its value, and waited for', async () => {
    const { mount, rcDep } = await engineWithout(...missing);
    const log = [];
    const socket = new (define(log))();
    await mount(() => {
      const own = rcDep(() => socket);
      return { service: rcDep(() => own()) };
    });
    expect(log).toEqual([socket]);
    expect(Symbol[name]).toBe(undefined);
  });

  test('gives way to the dispose option', async () => {
    const { mount, rcDep } = await engineWithout(...missing);
    const log = [];
    await mount(() => ({ service: rcDep(() => new (define(log))(), { dispose: false }) }));
    expect(log).toEqual([]);
  });

  test('is called through an aspect, whose hooks it does not run', async () => {
    const { mount, rcDep, withAspect } = await engineWithout(...missing);
    const [log, before] = [[], vi.fn()];
    const socket = new (define(log))();
    await mount(() => ({ service: rcDep(() => withAspect(socket, { before })) }));
    expect([log, before.mock.calls]).toEqual([[socket], []]);
  });
});

describe.each(['dispose', 'asyncDispose'])('a polyfill of Symbol.%s', (name) => {
  test.each([
    'polyfill core class',
    'polyfill class core',
    'core polyfill class',
    'core class polyfill',
    'class polyfill core',
    'class core polyfill',
  ])('works in the order: %s', async (order) => {
    removeSymbols('dispose', 'asyncDispose');
    const close = vi.fn();
    let core, socket;
    const steps = {
      polyfill: () => Object.assign(Symbol, { dispose: Native(), asyncDispose: Native() }),
      core: async () => (core = await loadCore()),
      class: () => (socket = { [Symbol[name]]: close }),
    };
    for (const step of order.split(' ')) await steps[step]();
    await core.mount(() => ({ service: core.rcDep(() => socket) }));
    expect(close.mock.contexts).toEqual([socket]);
  });
});

test('lifetimes and registries have the methods that `using` seeks after a late polyfill', async () => {
  const { DependencyRegistry } = await engineWithout('dispose', 'asyncDispose');
  Object.assign(Symbol, { dispose: Native(), asyncDispose: Native() });
  const registry = new DependencyRegistry();
  const lifetimes = [registry.open(), registry.open(), registry.open()];
  const ended = () => lifetimes.map((lifetime) => lifetime.ended);
  lifetimes[0][Symbol.dispose]();
  await lifetimes[1][Symbol.asyncDispose]();
  expect(ended()).toEqual([true, true, false]);
  await registry[Symbol.asyncDispose]();
  expect(ended()).toEqual([true, true, true]);
});

test("a compiler's registered symbol comes before that name", async () => {
  const { mount, rcDep } = await engineWithout('dispose', 'asyncDispose');
  const [registered, nameless] = [vi.fn(), vi.fn()];
  const value = { [Symbol.for('Symbol.dispose')]: registered, undefined: nameless };
  await mount(() => ({ service: rcDep(() => value) }));
  expect([registered.mock.calls.length, nameless.mock.calls.length]).toEqual([1, 0]);
});

test('a proxy that answers everything is not asked to dispose of itself', async () => {
  const { mount, rcDep } = await engineWithout('dispose', 'asyncDispose');
  const answer = vi.fn();
  const remote = new Proxy({}, { get: (_, name) => (name === 'then' ? undefined : answer) });
  await mount(() => ({ service: rcDep(() => remote) }));
  expect(answer).not.toHaveBeenCalled();
});

test('where the symbols exist, a method named "undefined" is an ordinary one', () => {
  const handlers = { undefined: vi.fn() };
  screen(() => component('app', () => lazyDep(() => handlers)())()).dispose();
  expect(handlers.undefined).not.toHaveBeenCalled();
});
