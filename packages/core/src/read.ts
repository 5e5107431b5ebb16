import { current, fail, running, setCurrent } from './current.js';
import { disposerOf, disposeValue } from './disposable.js';
import { InjectionError } from './errors.js';
import { count, hold, own, search, unblock } from './graph.js';
import { alive, Life, now } from './life.js';
import { nameOf } from './names.js';
import { batch, discard, runPhases } from './phases.js';
import { INNER, LAZY, type Inner, type Recipe } from './recipe.js';
import { lifeOf, needOwner, Scope } from './scope.js';

const MAX_DEPTH = 500;

/** Gives the value of a dep or component, and has the current scope hold it. */
export function read(recipe: Recipe): unknown {
  const { kind, home, instance } = recipe;
  if (recipe.building) fail('CYCLE', '', recipe);
  if (!kind) {
    // A reader that belongs to the same component has seen to this.
    if (current?.recipe?.home !== home) take(current, alive(home!));
    return build(recipe, new Scope(recipe, current, true));
  }

  if (kind > LAZY) needOwner(current, recipe);
  const reader = current && alive(lifeOf(current));
  const realm = home?.graph ?? recipe.family!.provider[INNER] ?? reader!.graph;
  const base = alive(home ?? realm.root);
  if (instance && !instance.sweep) return take(current, instance);

  const scope = new Scope(recipe, undefined, true);
  recipe.instance = scope.life = new Life(realm, scope);
  recipe.table?.set(recipe.id, recipe);
  hold(scope.life, base);
  base.wake();
  return build(recipe, scope);
}

function take(scope: Scope | undefined, life: Life): unknown {
  if (scope) {
    const reader = alive(lifeOf(scope));
    if (isPending(life)) awaitOn(reader, life);
    hold(reader, life);
    life.wake();
  }
  return life.output;
}

/** Runs a factory or builder in a scope of its own. */
function build(recipe: Recipe, scope: Scope): unknown {
  const reader = current;
  const { make, options } = recipe;
  const batchStart = batch.length;
  let value;
  (scope.life ?? recipe.home!).graph.watcher?.building(scope);
  recipe.building = true;
  setCurrent(scope);
  try {
    if (running.push(recipe) > MAX_DEPTH) fail('TOO_DEEP');
    value = make(scope as never);
    const inert = !(scope.life || options.dispose || options.wire || options.init);
    if (inert && !disposerOf(value) && !(value instanceof Promise)) scope.busy = false;
    else value = keep(lifeOf(scope), value, reader);
  } catch (error) {
    running.pop();
    discard(lifeOf(scope), error);
    // The lazyDeps that were built on the way stay with their components, and need their phases.
    void scope.life!.guard(() => runPhases(batchStart));
    throw error;
  } finally {
    recipe.building = false;
    setCurrent(reader);
  }
  running.pop();
  if (batch.length > batchStart) runPhases(batchStart);
  return value;
}

/** Takes charge of what a factory returned, and gives what its readers get. */
function keep(life: Life, value: unknown, reader: Scope | undefined): unknown {
  const { scope } = life;
  const { kind, home, options, make } = scope.recipe!;
  const hooked = options.wire ?? options.init;
  life.output = value;
  if (value instanceof Promise) follow(life, value, hooked);
  else adopt(life, value);

  if (!kind) {
    // A factory that takes its lifetime may use it later. One that passes on an opted-out value
    // has to see where that came from.
    const wanted = reader && (make.length || (reader.busy && options.dispose === false));
    if (life.disposer || scope.busy || hooked) needOwner(reader);
    else if (!life.cleanups && !wanted) return fold(life, reader);
    hold(life, home!);
  }
  take(reader, life);
  if (kind === LAZY) own(home!, life);
  life.pins--;
  if (hooked || batch.length) batch.push(life);
  return life.output;
}

/** A newDep with nothing to do at its end passes its holds to its reader, and leaves no trace. */
function fold(life: Life, reader: Scope | undefined): unknown {
  const heir = reader && alive(lifeOf(reader));
  for (const held of life.holds) {
    if (heir) hold(heir, held);
    count(life, held, -1);
  }
  life.scope.life = undefined;
  return life.output;
}

function adopt(life: Life, result: unknown): void {
  const { home, options } = life.scope.recipe!;
  life.result = result;
  life.scope.busy = false;
  // A component keeps the age that it had at its start, which makes it older than its deps.
  if (home) {
    life.born = now();
    life.disposer =
      options.dispose ?? (disposerOf(result) && !isBorrowed(life, result) && disposeValue);
  }
  life.graph.watcher?.built(life);
}

/** Whether a disposable is, or wraps, the value of a dep read by this factory or its builder. */
export function isBorrowed(life: Life, value: unknown): boolean {
  const lends = (held: Life) => held !== life && held.result === value;
  return (
    !!value &&
    (life.holds.some(lends) ||
      life.scope.recipe!.home!.holds.some(lends) ||
      isBorrowed(life, (value as Inner<unknown>)[INNER]))
  );
}

function follow(life: Life, promise: Promise<unknown>, hooked: unknown): void {
  life.users++; // It does not close under a factory that is still running.
  const ready = promise.then(
    (result) => {
      adopt(life, result);
      unblock([life]);
      if (hooked) runPhases(batch.push(life) - 1);
      return result;
    },
    (error) => {
      discard(life, error);
      unblock([life]);
      throw error;
    },
  );
  ready.catch(() => {}); // A rejection is for the readers to handle, and they may all have left.
  if (hooked) life.output = ready;
}

const isPending = (life: Life) => life.scope.busy && !!life.output;

/** An async dep is taken to wait for each pending dep that it holds. */
function awaitOn(reader: Life, awaited: Life): void {
  const reachesReader = (life: Life) => search([life], (found) => found === reader, isPending);
  const waiting = isPending(reader) && reachesReader(awaited);
  if (waiting) {
    const ring = [reader, ...[...waiting].filter(reachesReader)];
    throw new InjectionError(
      'CYCLE',
      '',
      ring.map((life) => nameOf(life.scope.recipe!)),
    );
  }
  // A reader that keeps retrying does not pile up its failures.
  (awaited.output as Promise<unknown>).catch(() => {
    if (reader.sweep) return;
    reader.holds = reader.holds.filter((held) => !held.sweep);
    reader.index = undefined;
  });
}
