import type { OwnedLifetime, Registry, Seam } from '@ninelives/api';
import { DependencyRegistry } from '@ninelives/core';
import { RegistryProvider } from '@ninelives/react';
import * as React from 'react';
import { watchDisposers } from './disposers.js';
import { badArgument } from './errors.js';
import { isFake, type Fake } from './fake.js';
import { findLeak } from './leaks.js';

interface HarnessOptions {
  /** The app's own wiring, made anew for this test. Default: an empty registry. */
  registry?: DependencyRegistry<unknown>;
  /** Each replaces its injector's registration, if there is one. Of two for one injector, the last counts. */
  fakes?: readonly Fake[];
}

/** Its members work when destructured. */
interface Harness extends AsyncDisposable {
  /** The registry with the fakes in it, for code that is no screen. */
  readonly registry: Registry;
  /** Provides the registry, for `render`, `renderHook` or a story. */
  readonly wrapper: (props: { children?: React.ReactNode }) => React.ReactElement;
  /**
   * Ends everything, the given registry too. It rejects if something was still held, so unmount
   * first, or if a disposer has failed since the harness was made. Only the first call rejects.
   */
  readonly dispose: () => Promise<void>;
}

const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');

/**
 * Gives one test or story a registry, and checks at its end that all was cleaned up.
 *
 * @example
 * ```tsx
 * const { wrapper, dispose } = createHarness({ fakes: [fake(ChatInjector, { unread: () => 3 })] });
 * onTestFinished(dispose);
 * render(<Badge />, { wrapper });
 * ```
 */
export function createHarness(options: HarnessOptions = {}): Harness {
  checkOptions(options);
  const { registry = new DependencyRegistry<unknown>(), fakes = [] } = options;
  const state = stateOf(registry);
  // A child registry would serve screens, but not the factories and thunks of the one that is given.
  for (const { injector, delegate } of fakes) {
    state.registrations.delete(injector.name);
    registry.register(injector, () => delegate);
  }

  const takeFailures = watchDisposers(state);
  let ending: Promise<void> | undefined;

  function Wrapper({ children }: { children?: React.ReactNode }) {
    return React.createElement(RegistryProvider, { registry }, children);
  }

  async function end(): Promise<void> {
    const leak = await findLeak(registry);
    await registry.dispose();
    throwAll(leak ? [leak, ...takeFailures()] : takeFailures());
  }

  const dispose = () => ending?.catch(() => {}) ?? (ending = end());
  return { registry, wrapper: Wrapper, dispose, [ASYNC_DISPOSE]: dispose };
}

function checkOptions(options: HarnessOptions): void {
  const isKnown = (name: string) => name === 'registry' || name === 'fakes';
  if (typeof options !== 'object' || !options || !Object.keys(options).every(isKnown)) {
    badArgument('options', '{ registry, fakes }');
  }
  const { registry, fakes = [] } = options;
  if (registry !== undefined && !registry?.register)
    badArgument('registry', 'a DependencyRegistry');
  if (!Array.isArray(fakes) || !fakes.every(isFake)) {
    badArgument('fakes', 'an array of what fake() returns');
  }
}

function stateOf(registry: Registry): Seam.RegistryState {
  const lifetime = registry.open('createHarness') as OwnedLifetime & Seam.OwnedHandle;
  void lifetime.dispose();
  return lifetime.seam().registry;
}

/** A test runner may print no more of an error than its message, so that lists them all. */
function throwAll(errors: Error[]): void {
  if (errors.length === 1) throw errors[0];
  if (errors.length > 1) {
    throw new AggregateError(errors, errors.map(({ message }) => message).join('\n'));
  }
}
