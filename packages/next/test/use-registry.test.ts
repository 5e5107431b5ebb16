// The guards and the timing. examples/next tests the rest in real Next servers.
import { DependencyRegistry } from '@ninelives/core';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { afterEach, expect, test, vi } from 'vitest';
import { useRegistry } from '../src/index.js';
import { trackRequest } from '../src/server.js';

const next = vi.hoisted(() => ({ after: vi.fn(), io: vi.fn(), useServerInsertedHTML: vi.fn() }));
vi.mock('next/server.js', () => next);
vi.mock('next/cache.js', () => next);
vi.mock('next/navigation.js', () => next);

afterEach(() => {
  vi.useRealTimers();
  vi.resetAllMocks();
});

function render(...args: Parameters<typeof useRegistry>) {
  const given = [];
  const Providers = () => void given.push(useRegistry(...args));
  renderToString(createElement(Providers));
  return given[0];
}

const fulfilled = () => Object.assign(Promise.resolve(), { status: 'fulfilled' });

function request({ giveUpAfter = undefined, io = fulfilled } = {}) {
  next.io.mockImplementation(io);
  const index = next.after.mock.calls.length;
  const registry = render(trackRequest(), () => new DependencyRegistry(), giveUpAfter);
  return {
    registry,
    lifetime: registry.open(),
    closeResponse: () => next.after.mock.calls[index][0](),
    beginHtml: next.useServerInsertedHTML.mock.lastCall[0],
  };
}

test('a registry ends with its own response, and then aborts what still renders', async () => {
  const [first, second] = [request(), request()];
  first.beginHtml();
  second.beginHtml();
  await first.closeResponse();
  expect([first.lifetime.ended, second.lifetime.ended]).toEqual([true, false]);
  expect(() => first.registry.open()).toThrow(expect.objectContaining({ name: 'AbortError' }));
});

test("Next's wait covers async disposers", async () => {
  const { lifetime, beginHtml, closeResponse } = request();
  const flushed = vi.fn();
  lifetime.onDispose(() => new Promise((resolve) => setTimeout(resolve)).then(flushed));
  beginHtml();
  await closeResponse();
  expect(flushed).toHaveBeenCalledOnce();
});

test('a prerender is left alone until it is stopped, and then needs no HTML', async () => {
  vi.useFakeTimers();
  const { lifetime, closeResponse } = request({ io: () => Promise.reject(new Error('Stopped')) });
  expect(next.after).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(0);
  await closeResponse();
  expect([lifetime.ended, vi.getTimerCount()]).toEqual([true, 0]);
});

test.each([
  [undefined, true],
  [Infinity, false],
])('with giveUpAfter %s, a render with no HTML is given up: %s', async (giveUpAfter, ended) => {
  vi.useFakeTimers();
  const refuse = () => {
    throw new Error('The response has closed');
  };
  const { lifetime, closeResponse } = request({ giveUpAfter, io: refuse });
  closeResponse();
  await vi.advanceTimersByTimeAsync(59_999);
  expect(lifetime.ended).toBe(false);
  await vi.advanceTimersByTimeAsync(1);
  expect(lifetime.ended).toBe(ended);
});

const create = () => new DependencyRegistry();

test.each([
  ['trackRequest()', [undefined, create]],
  ['a function that makes a registry', ['id', create()]],
  ['its function to return a registry', ['id', async () => create()]],
  ['giveUpAfter', ['id', create, { giveUpAfter: 1 }]],
])('a wrong argument is refused: %s', (cause, args) => {
  const error = { code: 'BAD_ARGUMENT', message: expect.stringContaining(cause) };
  expect(() => render(...args)).toThrow(expect.objectContaining(error));
});

test('one registry for two requests is refused', () => {
  const shared = create();
  render(trackRequest(), () => shared);
  expect(() => render(trackRequest(), () => shared)).toThrow('a new registry at each call');
});
