import { expect } from 'vitest';
import { setup } from './harness.js';
import { Boundary, caught } from './screens.js';

export async function errorOf(useHook) {
  const Screen = () => void useHook();
  const { render, ledger } = setup();
  await render(
    <Boundary>
      <Screen />
    </Boundary>,
  );
  expect(ledger.alive()).toEqual([]);
  expect(caught).toEqual([expect.any(Error)]);
  return caught[0];
}

export const naming = (code, cause) => ({
  code,
  message: expect.stringMatching(new RegExp(`^${code}.*${cause}`)),
});
