import type { Injector, Registry } from '@ninelives/api';
import { perRegistry } from '../basics/per-registry.js';
import { failuresOf } from './failures.js';
import { Wait } from './wait.js';

const chunksOf = /* @__PURE__ */ perRegistry(() => new Map<string, Wait>());

/** Loads a lazy registration for all the screens that need it. Throws if that has just failed. */
export function waitForChunk(registry: Registry, injector: Injector<unknown>): Wait {
  const chunks = chunksOf(registry);
  const key = `chunk ${injector.name}`;
  const known = chunks.get(key);
  if (known) return known;

  const failures = failuresOf(registry);
  failures.throwIfFailed(key);
  const fail = failures.begin(key);
  const wait = new Wait(registry);
  const finish = () => {
    chunks.delete(key);
    wait.finish();
  };
  registry.load(injector).then(finish, (reason) => {
    fail(reason, wait.root);
    finish();
  });
  chunks.set(key, wait);
  return wait;
}
