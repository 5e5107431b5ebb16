import { rcDep } from '@ninelives/core';
import { afterEach, expect, test, vi } from 'vitest';
import { component, screen } from './harness.js';

const Native = Symbol;

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

function warningsFor(make, options?) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const app = component('app', () => ({ socket: rcDep(make, options) }));
  const get = (_, name) => (name === 'dispose' ? undefined : Native[name]);
  vi.stubGlobal('Symbol', new Proxy((text) => Native(text), { get }));
  screen(() => app().socket());
  return warn.mock.calls.flat();
}

const disposable = () => ({ [Symbol.dispose]() {} });

test('a disposal method that lost its symbol is warned of', () => {
  expect(warningsFor(disposable)).toEqual([expect.stringMatching(/Symbol\.dispose.*app\.socket/)]);
});

test('there is no warning for a value with no such method, or with the dispose option', () => {
  expect(warningsFor(() => ({}))).toEqual([]);
  expect(warningsFor(disposable, { dispose: vi.fn() })).toEqual([]);
});
