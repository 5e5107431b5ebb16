import { expect, onTestFinished, vi } from 'vitest';

/** Fails the test if React logs an error, but for the one that using two of its renderers brings. */
export function expectNoComplaints() {
  const calls = [];
  const logged = vi.spyOn(console, 'error').mockImplementation((...call) => calls.push(call));
  onTestFinished(() => {
    logged.mockRestore();
    expect(calls.filter(([text]) => !/multiple renderers/.test(text))).toEqual([]);
  });
}
