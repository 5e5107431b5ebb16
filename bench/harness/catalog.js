import { REACT_CASES } from './react-cases.js';

/** Each container's file in `libraries/`, and the package that it measures, unless it is hand-written. */
const CONTAINERS = {
  floor: undefined,
  skeleton: undefined,
  ninelives: '@ninelives/core',
  inversify: 'inversify',
  tsyringe: 'tsyringe',
  awilix: 'awilix',
  'typed-inject': 'typed-inject',
  iti: 'iti',
  'needle-di': '@needle-di/core',
  redi: '@wendellhu/redi',
  bunshi: 'bunshi',
};

export const LIBRARIES = {
  ...CONTAINERS,
  'tanstack-query': '@tanstack/react-query',
  'tanstack-query-exact': '@tanstack/react-query',
  'tanstack-query-tuned': '@tanstack/react-query',
};

const all = Object.keys(CONTAINERS);
const crowd = {
  engine: 'node',
  file: 'crowd',
  table: 'growth',
  libraries: ['floor', 'ninelives'],
  sizes: [1000, 100_000],
  turnover: 100_000,
  growth: 3,
};
const shape = {
  engine: 'node',
  file: 'shapes',
  table: 'growth',
  libraries: ['ninelives'],
  sizes: [500, 5000, 50_000],
  growth: 3,
};

/**
 * A case may have targets, `must` and `aim`: a `speed` as a multiple of that `of` a peer, a time as a
 * multiple of the `floor`'s, or bytes. `growth` is the most that a size may cost, as a multiple of
 * the one before. A case with a `turnover` is also given the mean of that many operations. One that
 * `needs` an export of the core is not run on a revision without it.
 */
export const CASES = {
  screen: {
    title: 'open a lifetime, inject 5 keyed rcDeps that use 3 app lazyDeps, dispose all',
    engine: 'node',
    table: 'race',
    libraries: all,
  },
  graph: {
    title: 'a graph of 10 newDeps, 3 deep',
    engine: 'node',
    table: 'race',
    libraries: all,
  },
  define: {
    title: 'define 1,000 deps, read 10',
    engine: 'node',
    table: 'race',
    libraries: all,
  },
  read: {
    title: 'read a built lazyDep',
    engine: 'node',
    table: 'race',
    libraries: all,
    // "At the floor", allowing for noise.
    must: { floor: 2 },
  },
  ...REACT_CASES,
  components: { title: 'replace the oldest of many live components', ...crowd },
  holders: { title: 'replace the oldest of many holders of one dep', ...crowd, shared: true },
  rows: { title: 'replace a row over one store that holds many documents', ...shape },
  panels: { title: 'replace a panel whose component reads one with many built lazyDeps', ...shape },
  chain: { title: 'add a link to a long chain of rcDeps', ...shape, engine: 'batch' },
  shuffle: { title: 'end one of many things, held out of order', ...shape, engine: 'batch' },
  invalidation: {
    title: 'invalidate one of many live components',
    ...shape,
    sizes: [1000, 100_000],
  },
  // "No more", allowing for noise.
  scopes: {
    title: 'inject in one of many open scopes',
    ...shape,
    sizes: [10, 10_000],
    growth: 1.2,
  },
  heap: {
    title: 'the heap that an open room takes',
    engine: 'heap',
    table: 'size',
    libraries: ['floor', 'ninelives'],
    once: true,
    must: 6000,
  },
  types: {
    title: 'type-check many deps, 10 to a component',
    engine: 'typescript',
    table: 'growth',
    libraries: ['ninelives'],
    sizes: [100, 1000],
    growth: 12,
  },
  size: {
    title: 'the usual import with the React binding, minified and gzipped',
    engine: 'bundle',
    table: 'size',
    libraries: ['ninelives', 'bunshi', 'redi'],
    once: true,
    must: 17_000,
  },
};

/** Returns `name`, or throws if it is not among the `known`. */
export function oneOf(known, name, what) {
  if (known.includes(name)) return name;
  throw new Error(`Unknown ${what} "${name}". Choose from: ${known.join(', ')}.`);
}

/** Reads an option that must be a whole number above 0. */
export function positive(text, option) {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new Error(`--${option} must be a whole number above 0, not "${text}".`);
}
