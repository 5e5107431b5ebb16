import { adopt } from './adopt.js';
import { awaitOn, follow, isPending } from './async.js';
import { current, fail, step } from './current.js';
import { isPromise } from './disposable.js';
import { wake } from './grace.js';
import { count, end, hold, own, trials } from './graph.js';
import { alive, Life, needOwner } from './life.js';
import { batch, discard, runPhases } from './phases.js';
import { INNER, LAZY, type Recipe } from './recipe.js';

/** Gives the value of a dep or component, and has the current life hold it. */
export const read = (recipe: Recipe): unknown => {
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
};

const take = (reader: Life | undefined, life: Life): void => {
  if (!reader) return;
  if (isPending(life)) awaitOn(reader, life);
  hold(alive(reader), life);
  wake(life);
};

/** Runs a factory or builder with a new life current. That is a root until its reader takes it. */
const build = (recipe: Recipe, base: Life, reader: Life | undefined): Life => {
  const species = recipe.species;
  const life = new Life(base.graph, [base], recipe, species ? undefined : reader);
  const batchStart = batch.length;
  const trialsAtStart = trials;
  base.graph.watcher?.building(life);
  if (species) {
    recipe.instance = life;
    if (recipe.table) recipe.table[recipe.spelling!] = recipe;
  }
  base.refs++; // For the hold that the life was made with.
  recipe.building = life.busy = true;
  try {
    const value = (life.output = step(life, recipe.make, recipe.home ? life : recipe.key));
    const hooked = recipe.options.wire ?? recipe.options.init;
    if (isPromise(value)) follow(life, value, hooked);
    else adopt(life, value);

    if (species || life.disposer || life.busy || life.cleanups || hooked) {
      needOwner(life, recipe);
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
  } catch (error) {
    discard(life, error);
    // The lazyDeps that were built on the way stay with their components, and need their phases.
    void life.guard(() => runPhases(batchStart));
    throw error;
  } finally {
    recipe.building = false;
  }

  // Something ended meanwhile, and what this life holds may have survived only as it was a root.
  if (trials > trialsAtStart) {
    const witness = new Life(base.graph, []);
    for (const held of life.holds) hold(witness, held);
    void end(witness);
  }
  if (batch.length > batchStart) runPhases(batchStart);
  return life;
};
