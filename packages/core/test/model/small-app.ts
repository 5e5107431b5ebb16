// What the models of loops, turns and exclusive names have in common.
import { ComponentProvider, DependencyRegistry } from '@ninelives/core';
import { afterEach, beforeEach, expect, vi } from 'vitest';

beforeEach(() => {
  vi.useFakeTimers();
  vi.spyOn(console, 'warn').mockImplementation(() => {}); // Of loads that are slow on purpose.
});
afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

export const pass = async (ms: number) => void (await vi.advanceTimersByTimeAsync(ms));
export const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

/** Plays a scene on an app of one component, and checks that its end leaves no timer. */
export async function inApp(build, play) {
  vi.clearAllTimers();
  // Pauses are cut short at random, but alike in each run of a scene.
  const chances = [0.99, 0, 0.37, 0.99, 0.99, 0.62, 0];
  let draws = 0;
  vi.spyOn(Math, 'random').mockImplementation(() => chances[draws++ % chances.length]);
  const provider = new (class extends ComponentProvider {
    app = this.componentWrapper(build);
  })();
  const reported = [];
  const registry = new DependencyRegistry(provider, { onError: (error) => reported.push(error) });

  /** Holds what `select` gives, and injects again before it lets go, as a screen does. */
  function follow(select) {
    const screen = { value: undefined, leave: async () => {} };
    function mount() {
      const [leave, lifetime] = [screen.leave, registry.open('screen', { onStale: mount })];
      screen.leave = lifetime.dispose;
      screen.value = Promise.resolve(lifetime.run(select)).catch((error) => error);
      void leave();
    }
    mount();
    return screen;
  }

  await play({ registry, reported, follow, deps: registry.create(() => provider.app()) });
  const closed = registry.dispose();
  await pass(20_000);
  await closed;
  expect(vi.getTimerCount(), 'timers').toBe(0);
}
