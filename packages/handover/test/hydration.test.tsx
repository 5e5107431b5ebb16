import { refresh } from '@ninelives/core';
import { RegistryProvider, useSuspenseInjected } from '@ninelives/react';
import { Fragment, lazy, StrictMode, Suspense, useEffect } from 'react';
import { flushSync } from 'react-dom';
import { createRoot, hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Chat, createBrowser, createServer, serve } from './support/app.js';
import { expectNoComplaints } from './support/console.js';
import { withNewPages, write } from './support/page.js';

withNewPages();

function History({ onMount = () => {} }) {
  useEffect(() => void onMount(), [onMount]);
  return <p>{useSuspenseInjected(Chat, 'history', 'a')}</p>;
}

describe.each([
  ['plainly', Fragment],
  ['in StrictMode', StrictMode],
])('%s', (_, Mode) => {
  const page = ({ registry }, children) => (
    <Mode>
      <RegistryProvider registry={registry}>{children}</RegistryProvider>
    </Mode>
  );

  test("a root that starts with the values hydrates the server's HTML, with no load", async () => {
    expectNoComplaints();
    const server = createServer(() => 'server');
    await server.history('a');
    const html = renderToString(page(server, <History />));
    write(`<div>${server.handover.html()}${html}</div>`);
    const served = document.querySelector('p');

    const browser = createBrowser();
    const onRecoverableError = vi.fn();
    await new Promise((onMount) => {
      const screen = page(browser, <History onMount={onMount} />);
      const root = hydrateRoot(served.parentNode, screen, { onRecoverableError });
      onTestFinished(() => root.unmount());
    });
    expect([served.isConnected, served.textContent, browser.loads]).toEqual([true, 'server', []]);
    expect(onRecoverableError).not.toHaveBeenCalled();
  });

  test('a boundary that hydrates after a refresh keeps its nodes, and then moves on', async () => {
    expectNoComplaints();
    const server = createServer(() => 'server');
    await server.history('a');
    const html = renderToString(page(server, <Suspense children={<History />} />));
    write(`${server.handover.html()}<div>${html}</div>`);
    const served = document.querySelector('p');

    const browser = createBrowser();
    const onRecoverableError = vi.fn();
    const Late = lazy(async () => {
      await refresh(browser.registry.open().run(() => browser.provider.room('other').history));
      return { default: History };
    });
    const screen = page(browser, <Suspense children={<Late />} />);
    const root = hydrateRoot(served.parentNode, screen, { onRecoverableError });
    onTestFinished(() => root.unmount());
    await vi.waitUntil(() => document.body.textContent === 'browser', { timeout: 30_000 });
    expect([served.isConnected, browser.loads.length]).toEqual([true, 1]);
    expect(onRecoverableError).not.toHaveBeenCalled();
  });

  test('a screen whose value has come does not suspend', async () => {
    await serve(['a']);
    const Fallback = vi.fn(() => 'Loading');
    const screen = <Suspense fallback={<Fallback />} children={<History />} />;
    const container = document.createElement('div');
    const root = createRoot(container);
    onTestFinished(() => root.unmount());
    flushSync(() => root.render(page(createBrowser(), screen)));
    expect(container.textContent).toBe('server a');
    expect(Fallback).not.toHaveBeenCalled();
  });
});
