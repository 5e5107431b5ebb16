// When values may go out. examples/next tests the rest in real Next servers.
import { ServerInsertedHTMLContext } from 'next/navigation.js';
import { StrictMode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { useHandover } from '@ninelives/handover/next';
import { createChat, serve, tick } from './support/app.js';
import { withNewPages } from './support/page.js';

const next = vi.hoisted(() => ({ io: vi.fn(), useServerInsertedHTML: vi.fn() }));
vi.mock('next/cache.js', () => next);
vi.mock('next/navigation.js', async () => {
  const { createContext } = await import('react');
  return { ...next, ServerInsertedHTMLContext: createContext(null) };
});

withNewPages();

const Providers = ({ registry }) => void useHandover(registry);

describe('on the server', () => {
  afterEach(() => void vi.unstubAllGlobals());

  /** Gives the function that Next calls ahead of each piece of HTML. */
  async function render(io) {
    vi.stubGlobal('window', undefined);
    next.io.mockImplementation(io);
    const { registry, history } = createChat(() => '</script>');
    renderToString(
      <ServerInsertedHTMLContext.Provider value={() => {}}>
        <Providers registry={registry} />
      </ServerInsertedHTMLContext.Provider>,
    );
    await history('a');
    return next.useServerInsertedHTML.mock.lastCall[0];
  }

  const ELEMENT = /^<script type="application\/json" data-ninelives="">[^<]+<\/script>$/;
  const outlasted = () => {
    throw new Error('The response has closed');
  };

  test.each([
    ['a request', () => ({ status: 'fulfilled' })],
    ['a regeneration', outlasted],
  ])('%s sends each value once', async (_, io) => {
    const insert = await render(io);
    expect(renderToString(insert())).toMatch(ELEMENT);
    expect(insert()).toBe(null);
  });

  test('the Pages Router is reported at once, and its page still loads', async () => {
    vi.stubGlobal('window', undefined);
    const { registry, history, errors } = createChat(() => 'own');
    renderToString(<Providers registry={registry} />);
    expect(errors.map(String)).toEqual([expect.stringMatching(/BAD_ARGUMENT.*App Router/)]);
    expect(await history('a')).toBe('own');
  });

  test('a prerender sends nothing', async () => {
    const insert = await render(() => Promise.reject(new Error('Stopped')));
    expect(await insert()).toBe(null);
  });

  test('a resumed render holds its HTML back until it may send', async () => {
    let fulfil;
    const insert = await render(() => new Promise((resolve) => (fulfil = resolve)));
    const inserted = insert();
    expect(await Promise.race([inserted, tick()])).toBe(undefined);
    fulfil();
    expect(renderToString(await inserted)).toMatch(ELEMENT);
  });
});

test('the browser receives once, however often the hook mounts', async () => {
  await serve(['a']);
  const { registry, history } = createChat();
  const root = createRoot(document.createElement('div'));
  for (const key of [1, 2]) {
    const providers = <Providers key={key} registry={registry} />;
    flushSync(() => root.render(<StrictMode>{providers}</StrictMode>));
  }
  root.unmount();
  expect(await history('a')).toBe('server a');
});
