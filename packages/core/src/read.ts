import { current, fail, running, setCurrent } from './current.js';
import { disposerOf, isPromise } from './disposable.js';
import { InjectionError } from './errors.js';
import { wake } from './grace.js';
import { count, drop, end, hold, own, search, trials, unblock } from './graph.js';
import { alive, Life, needOwner, now } from './life.js';
import { nameOf } from './names.js';
import { batch, discard, runPhases } from './phases.js';
import { INNER, LAZY, type Inner, type Recipe } from './recipe.js';

/** Gives the value of a dep or component, and has the current life hold it. */
export function read(recipe: Recipe): unknown {
  const reader = current;
  const { species, home } = recipe;
  if (recipe.building) fail('CYCLE', '', recipe);
  if (species > LAZY) needOwner(reader, recipe);
  if (reader) alive(reader);
  // A provider that no registry was given, such as one made in a lazy chunk, serves its reader's.
  const base = alive(home ?? (recipe.family!.provider[INNER] ?? reader!.graph).root);

  let life = recipe.instance;
  if (!life || life.sweep) life = build(recipe, base, reader);
  else take(reader, life);
  wake(base);
  return life.output;
}

function take(reader: Life | undefined, life: Life): void {
  if (!reader) return;
  if (isPending(life)) awaitOn(reader, life);
  hold(alive(reader), life);
  wake(life);
}

/** Runs a factory or builder with a new life current. That is a root until its reader takes it. */
function build(recipe: Recipe, base: Life, reader: Life | undefined): Life {
  const { species, make } = recipe;
  const life = new Life(base.graph, recipe, species ? undefined : reader);
  const batchStart = batch.length;
  const trialsAtStart = trials;
  base.graph.watcher?.building(life);
  if (species) {
    recipe.instance = life;
    recipe.table?.set(recipe.id, recipe);
  }
  // Most newDeps will not be kept, and can leave this to a running factory of the same component.
  if (species || reader?.recipe?.home !== base || !reader.recipe.building) hold(life, base);
  recipe.building = life.busy = true;
  setCurrent(life);
  try {
    if (running.push(recipe) > 500) fail('TOO_DEEP');
    const value = (life.output = make(life as never));
    const { wire, init, dispose } = recipe.options;
    const hooked = wire ?? init;
    if (isPromise(value)) follow(life, value, hooked);
    else adopt(life, value);

    // A factory that passes on an opted-out value has to see where that came from.
    const needsEnd = life.disposer || life.busy || life.cleanups || hooked;
    if (species || needsEnd || (dispose === false && reader?.busy)) {
      needOwner(life);
      hold(life, base);
      take(reader, life);
      if (species === LAZY) own(base, life);
      life.pins--;
      if (hooked || batch.length) batch.push(life);
    } else {
      // With nothing to do at its end, it passes its holds to its reader and leaves no trace.
      if (reader) alive(reader);
      for (const held of life.holds) {
        if (reader) hold(reader, held);
        count(life, held, -1);
      }
    }
    running.pop();
  } catch (error) {
    running.pop();
    discard(life, error);
    // The lazyDeps that were built on the way stay with their components, and need their phases.
    void life.guard(() => runPhases(batchStart));
    throw error;
  } finally {
    recipe.building = false;
    setCurrent(reader);
  }

  // Something ended meanwhile, and what this life holds may have survived only as it was a root.
  if (trials > trialsAtStart) {
    const witness = new Life(base.graph);
    for (const held of life.holds) hold(witness, held);
    void end(witness);
  }
  if (batch.length > batchStart) runPhases(batchStart);
  return life;
}

function adopt(life: Life, result: unknown): void {
  life.result = result;
  life.busy = false;
  // A component keeps the age that it had at its start, which makes it older than its deps.
  if (life.recipe!.home) {
    life.born = now();
    life.disposer = disposerFor(life, result);
  }
  life.graph.watcher?.built(life);
}

/** What ends a value that the factory of `life` has made, if anything does. */
export function disposerFor(life: Life, value: unknown): (() => unknown) | false | undefined {
  const { dispose } = life.recipe!.options;
  const own = dispose ?? disposerOf(value);
  return dispose
    ? dispose.bind(undefined, value as never)
    : own && !isBorrowed(life, value) && (own as () => unknown);
}

/** Whether a disposable is, or wraps, the value of a dep that this one holds, or that those hold. */
function isBorrowed(life: Life, value: unknown): boolean {
  const lends = (user: Life) => user.holds.some((held) => held !== life && held.result === value);
  return (
    !!value &&
    (lends(life) ||
      lends(life.recipe!.home!) ||
      life.holds.some(lends) ||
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

const isPending = (life: Life) => life.busy && life.output;

/** An async dep is taken to wait for each pending dep that it holds. */
function awaitOn(reader: Life, awaited: Life): void {
  const reachesReader = (life: Life) => search([life], (found) => found === reader, isPending);
  const waiting = isPending(reader) ? reachesReader(awaited) : undefined;
  if (waiting) {
    const ring = [reader, ...waiting].filter(reachesReader);
    throw new InjectionError(
      'CYCLE',
      '',
      ring.map((life) => nameOf(life.recipe!)),
    );
  }
  // A reader that keeps retrying does not pile up its failures.
  (awaited.output as Promise<unknown>).catch(() => reader.sweep ?? drop(reader, awaited));
}
