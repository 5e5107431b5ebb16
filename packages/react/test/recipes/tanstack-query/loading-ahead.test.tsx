import { withLifetime, type Registry } from '@ninelives/api';
import { RegistryProvider } from '@ninelives/react';
import { dehydrate, hydrate } from '@tanstack/react-query';
import { hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { createMemoryRouter, RouterProvider, type LoaderFunctionArgs } from 'react-router';
import { expect, onTestFinished, test, vi } from 'vitest';
import { until } from '../support.js';
import { clientIn, loadIssues, SignedIn } from './app.js';
import { backend, resetBackend } from './backend.js';
import { LiveBadge } from './issues.js';
import { listOf, startApp } from './support.js';
import { AppProvider, createRegistry, UserScope } from './wiring.js';

test('what a loader fetched before anything had mounted is there at the first render', async () => {
  const { show, shows, shown, session } = startApp();
  const loader = ({ params }: LoaderFunctionArgs) => loadIssues(session, { project: params.id! });
  const router = createMemoryRouter([{ path: '/:id', loader, element: listOf('a') }], {
    initialEntries: ['/a'],
  });
  await until(() => expect(router.state.initialized).toBe(true));

  show(<RouterProvider router={router} />);
  await shows('a1 for ann');
  expect(shown).not.toContain('Loading…');
  expect(backend.calls).toHaveLength(1);
});

function Page({ registry, userId }: { registry: Registry; userId: string }) {
  return (
    <RegistryProvider registry={registry}>
      <SignedIn userId={userId}>
        {listOf('a')}
        <LiveBadge />
      </SignedIn>
    </RegistryProvider>
  );
}

async function renderOnServer(userId: string) {
  await using registry = createRegistry(new AppProvider());
  const session = UserScope.open(registry, userId);
  await loadIssues(session, { project: 'a' });
  const state = await withLifetime(session, (lifetime) => dehydrate(clientIn(lifetime)));
  const html = renderToString(<Page registry={registry} userId={userId} />);
  return { html, state };
}

test('each request renders what its own user loaded, and opens no socket', async () => {
  resetBackend();
  const [ann, bob] = await Promise.all(['ann', 'bob'].map(renderOnServer));
  expect(ann.html).toBe('<p>a1 for ann</p><p>Connecting…</p>');
  expect(bob.html).toBe('<p>a1 for bob</p><p>Connecting…</p>');
  expect(ann.state.queries.map(({ state }) => state.data)).toEqual([['a1 for ann']]);
  expect(backend.connections).toEqual([]);
});

test('the browser hydrates with no request, and the next user gets none of that state', async () => {
  resetBackend();
  const { html, state } = JSON.parse(JSON.stringify(await renderOnServer('ann')));
  backend.refusesSockets = true; // An open socket would have the list catch up.
  const container = Object.assign(document.createElement('div'), { innerHTML: html });
  const onRecoverableError = vi.fn();

  const registry = createRegistry(new AppProvider());
  const session = UserScope.open(registry, 'ann');
  await withLifetime(session, (lifetime) => hydrate(clientIn(lifetime), state));
  const root = hydrateRoot(container, <Page registry={registry} userId="ann" />, {
    onRecoverableError,
  });
  onTestFinished(() => {
    root.unmount();
    return registry.dispose();
  });
  await until(() => expect(container.textContent).toBe('a1 for annGo live'));
  expect(backend.calls).toHaveLength(1);
  expect(onRecoverableError).not.toHaveBeenCalled();

  root.render(<Page registry={registry} userId="bob" />);
  await until(() => expect(container.textContent).toBe('a1 for bobGo live'));
});
