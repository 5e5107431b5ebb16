// The facts of each message, which production keeps too.
import { lazyDep, newDep, override, rcDep, withAspect, invalidate } from '@ninelives/core';
import { expect, test } from 'vitest';
import { component, registry, screen, thrownBy } from './harness.js';

const wrong = 42 as never;
const app = (build: () => unknown = () => ({})) => component('app', build);
const deps = () =>
  screen(() => app(() => ({ rc: rcDep(() => 1), job: newDep(() => 1, { init() {} }) }))()).value;

test.each<[string, () => unknown]>([
  ['BAD_ARGUMENT: expected select to be a function', () => registry.create(wrong)],
  ['BAD_ARGUMENT: expected options to be an object', () => registry.open('name', wrong)],
  ['BAD_ARGUMENT: expected the target to be an object', () => withAspect(wrong, {})],
  ['BAD_ARGUMENT: expected hooks to be an object', () => withAspect({}, null as never)],
  ['BAD_ARGUMENT: expected wrapper to be a component wrapper', () => override(wrong, {})],
  [
    'BAD_ARGUMENT: expected replacements to be an object, by dep name',
    () => override(app(), null as never),
  ],
  [
    'BAD_ARGUMENT: expected the target to be a wrapper or a keyedDep, since a key was given',
    () => invalidate(wrong, 1),
  ],
  [
    "BAD_ARGUMENT: expected the target to be a dep, a wrapper, a keyedDep, or a factory's or builder's lifetime",
    () => invalidate(wrong),
  ],
  [
    'BAD_ARGUMENT: expected http to be a dep that this component defines: app',
    () => {
      const empty = app(() => {});
      override(empty, { http() {} } as never);
      screen(() => empty());
    },
  ],
  [
    'TOO_LATE: the component is alive: app',
    () => screen(() => ((live) => (live(), override(live, {})))(app())),
  ],
  ['NO_LIFETIME: app.rc', () => deps().rc()],
  ['NO_LIFETIME: app.job', () => deps().job()],
  ['NO_COMPONENT', () => lazyDep(() => 1)],
  ['BAD_KEY', () => registry.keyOf(((key: unknown[]) => (key.push(key), key))([]))],
  [
    'CYCLE: app → app',
    () => {
      const loop = app(() => loop());
      screen(() => loop());
    },
  ],
])('%s', (facts, work) => {
  expect(thrownBy(work).message.split('\n')[0]).toBe(facts);
});

test.each([
  ['ref#1', { current: null }],
  ['Symbol#1', Symbol('s')],
  ['Symbol.for("s")', Symbol.for('s')],
  ['#1', Object.create(Object.create(Object.create(null)))],
  ['@5', new Date(5)],
])('a key is spelled %s', (spelling, key) => {
  expect(registry.keyOf(key)).toBe(spelling);
});
