import { evict, invalidate, lazyDep, newDep, refresh } from '@ninelives/core';
import { expect, test } from 'vitest';
import { component, screen, thrownBy } from './harness.js';

test.each([
  ['refresh of a wrapper', ({ room }) => refresh(room), /a wrapper .*\n.*invalidate the wrapper/],
  ['refresh of one component', ({ room }) => refresh(room, 'a'), /a wrapper .*\n.*Refresh the dep/],
  ['a plain function with a key', () => refresh((id) => id, 'a'), /\n.*a function that calls it/],
  [
    'a function that calls a dep',
    ({ tasks }) => invalidate(() => tasks()),
    /\n.*the very function/,
  ],
  ['a dep with a key', ({ tasks }) => evict(tasks, 'a'), /\n.*and no key/],
  ['a newDep', ({ model }) => refresh(model), /a newDep .*\n.*Name a lazyDep or an rcDep/],
])('%s is told its own fix', (_, work, message) => {
  const room = component('room', () => ({ tasks: lazyDep(() => []), model: newDep(() => ({})) }));
  const deps = screen(() => room('a')).value;
  const error = thrownBy(() => work({ room, ...deps }));
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain('circular');
});
