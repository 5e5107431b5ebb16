// Gives each test a registry of its own, and audits the ledger once that has ended.
import { Injector, type Lifetime } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry } from '@ninelives/core';
import { afterEach, beforeEach, expect, vi } from 'vitest';
import { audit } from './ledger.js';

export class OpenProvider extends ComponentProvider {
  component<C, Key = void>(name: string, build: (key: Key) => C, options = {}) {
    return this.componentWrapper(build, { name, ...options });
  }
}

let provider: OpenProvider;
export let registry: DependencyRegistry<OpenProvider>;

const failures: unknown[] = [];
const onUnhandled = (reason: unknown) => failures.push({ unhandledRejection: reason });

/** Takes what `onError` has been given. Whatever a test does not take fails it. */
export const reported = () => failures.splice(0);

beforeEach(() => {
  provider = new OpenProvider();
  registry = new DependencyRegistry(provider, { onError: (error) => failures.push(error) });
  process.on('unhandledRejection', onUnhandled);
});

afterEach(async () => {
  vi.restoreAllMocks(); // First, since a spy on a fake timer puts the fake back.
  vi.useRealTimers();
  try {
    await audit(() => registry.dispose().then(settle));
    expect(failures).toEqual([]);
  } finally {
    failures.length = 0;
    process.off('unhandledRejection', onUnhandled);
  }
});

/** Declares a component in this test's provider. */
export const component: OpenProvider['component'] = (...args) => provider.component(...args);

const Anything = new Injector('anything', { fallback: () => ({}) });

/** Runs `select` as an injection. */
export function inject<T>(lifetime: Lifetime, select: (lifetime: Lifetime) => T): T {
  return Anything.injectWith(lifetime, (_, current) => select(current));
}

/** Opens a lifetime and injects into it, as a screen does when it mounts. */
export function screen<T>(select: (lifetime: Lifetime) => T) {
  const lifetime = registry.open('screen');
  return { lifetime, value: inject(lifetime, select), dispose: lifetime.dispose };
}

const { setImmediate } = globalThis; // The real one, whatever timers a test fakes.

/** Lets every promise run that waits for no timer and no `deferred`. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));

export async function isPending(promise: Promise<unknown>) {
  const pending = Symbol();
  return (await Promise.race([promise, settle().then(() => pending)])) === pending;
}

export function deferred<T = void>() {
  let resolve!: (value: T) => void;
  let reject!: (error: unknown) => void;
  const promise = new Promise<T>((...ends) => ([resolve, reject] = ends));
  return { promise, resolve, reject };
}

export function raise(error: unknown): never {
  throw error;
}

/** What `work` throws. */
export function thrownBy(work: () => unknown) {
  try {
    work();
  } catch (error) {
    return error as Error & { code?: string; path?: string[] };
  }
  return expect.unreachable('Nothing was thrown.');
}

export const codeOf = (work: () => unknown) => thrownBy(work).code;
