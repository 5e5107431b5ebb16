import { now } from './clock.js';
import { current, fail, setCurrent } from './current.js';
import { disposerOf, disposeValue, ORIGINAL } from './disposable.js';
import { take } from './grace.js';
import { release, unblock, usedBy } from './graph.js';
import type { Hold } from './holds.js';
import type { Life } from './life.js';
import { alive, lifeOf, ownerOf, Scope } from './lifetime.js';
import { batch, hasHooks, runPhases } from './phases.js';
import { foldIfPlain } from './plain-reads.js';
import { forget, remember, type Recipe } from './recipe.js';

const MAX_DEPTH = 500;

/** Reads the instance that readers share, and builds one if there is none. */
export function share(recipe: Recipe): unknown {
  const { instance } = recipe;
  const reader = current && alive(lifeOf(current));
  if (!instance || instance.sweep || recipe.building) return build(recipe);
  if (reader) {
    if (!instance.scope.settled) refuseDeadlock(reader, instance);
    take(reader, instance);
  }
  return instance.value;
}

/** Runs a factory or builder in a scope of its own. */
export function build(recipe: Recipe): unknown {
  const reader = current;
  const depth = reader ? reader.depth + 1 : 1;
  if (recipe.building) fail('CYCLE', '', recipe);
  if (depth > MAX_DEPTH) fail('TOO_DEEP', '', recipe);
  const { make, options } = recipe;
  const shared = recipe.kind !== 'newDep';
  const scope = new Scope(recipe, reader, depth, false);
  const batchStart = batch.length;
  if (shared) remember(recipe, lifeOf(scope));
  else if (recipe.component!.graph.watch) lifeOf(scope);

  let value;
  recipe.building = true;
  setCurrent(scope);
  try {
    value = make(scope as never);
    const inert = !(scope.life || options.dispose || options.wire || options.init);
    if (inert && !disposerOf(value) && !isPromise(value)) scope.settled = true;
    else value = keep(lifeOf(scope), value);
  } catch (error) {
    abandon(lifeOf(scope), error, batchStart);
    throw error;
  } finally {
    recipe.building = false;
    setCurrent(reader);
    if (shared) scope.outer = undefined;
  }
  if (batch.length > batchStart) runPhases(batchStart, depth);
  if (scope.life && !shared) foldIfPlain(scope.life);
  return value;
}

function isPromise(value: unknown): value is Promise<unknown> {
  return value instanceof Promise;
}

/** Takes charge of what a factory returned, and gives what its readers get. */
function keep(life: Life, value: unknown): unknown {
  const { scope } = life;
  life.value = isPromise(value) ? follow(life, value) : adopt(life, value);
  if (life.disposer || !scope.settled || hasHooks(life)) ownerOf(scope);
  if (batch.length || hasHooks(life)) batch.push(life);
  return alive(life).value;
}

function adopt(life: Life, result: unknown): unknown {
  const { component, options } = life.scope.recipe!;
  life.result = result;
  if (component) {
    life.born = now();
    life.disposer =
      options.dispose ?? (disposerOf(result) && !isBorrowed(life, result) && disposeValue);
  } else {
    // A component keeps the age it had at its start, which makes it older than its deps.
    life.lastOfBuilder = life.newest;
  }
  life.graph.watch?.('created', life);
  settle(life);
  return result;
}

/** Whether a value is that of another dep, read by this factory or by the builder around it. */
export function isBorrowed(life: Life, value: unknown): boolean {
  const component = life.scope.recipe!.component!;
  const lends = (hold: Hold | undefined) => {
    for (; hold; hold = hold.older) {
      if (hold.held !== life && unwrap((hold.held as Life).result) === original) return true;
    }
    return false;
  };
  const original = unwrap(value);
  return (
    lends(life.newest) ||
    lends(component.scope.settled ? component.lastOfBuilder : component.newest)
  );
}

const unwrap = (value: unknown): unknown =>
  (disposerOf(value) && (value as { [ORIGINAL]?: unknown })[ORIGINAL]) ?? value;

function follow(life: Life, promise: Promise<unknown>): Promise<unknown> {
  const ready = promise.then(
    (result) => {
      adopt(life, result);
      if (hasHooks(life)) runPhases(batch.push(life) - 1, 1);
      foldIfPlain(life);
      return result;
    },
    (error) => {
      discard(life, error);
      settle(life);
      throw error;
    },
  );
  ready.catch(() => {}); // A rejection is for the readers to handle, and they may all have left.
  return hasHooks(life) ? ready : promise;
}

function settle(life: Life): void {
  if (life.scope.settled) return;
  life.scope.settled = true;
  unblock(life);
}

/** The lazyDeps that a failed factory built stay with their components, so they get their phases. */
function abandon(life: Life, error: unknown, batchStart: number): void {
  discard(life, error);
  life.guard(() => runPhases(batchStart, life.scope.depth));
}

function discard(life: Life, error: unknown): void {
  life.graph.watch?.('failed', life, error);
  forget(life.scope.recipe!, life);
  release(life.grace ? [life, life.grace] : [life]);
  if (!isPromise(life.value)) settle(life);
}

/** An async dep is taken to wait for each unsettled dep that it holds. */
function refuseDeadlock(reader: Life, awaited: Life): void {
  if (reader.scope.settled) return;
  const waiters = usedBy([awaited], (life) => !life.scope.settled);
  if (!waiters.has(reader)) return;
  const path = [];
  for (let life: Life | undefined = reader; life; life = waiters.get(life)) {
    path.unshift(life.scope.recipe!);
  }
  fail('CYCLE', '', ...path);
}
