// The examples of docs/testing.md, which shows excerpts of this file.
import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, lazyDep, newDep, override } from '@ninelives/core';
import { assertNoLeaks } from '@ninelives/core/inspect';
import { RegistryProvider, useInjected, useSuspenseInjected } from '@ninelives/react';
import { cleanup, render, screen } from '@testing-library/react';
import { Suspense } from 'react';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { fake } from './fake.js';

const ChatInjector = new Injector<{
  room(id: string): { title: string };
  history(id: string): Promise<string[]>;
}>('chat');

function RoomScreen({ id }: { id: string }) {
  return <h1>{useInjected(ChatInjector, 'room', id).title}</h1>;
}

function History({ id }: { id: string }) {
  return <p>{useSuspenseInjected(ChatInjector, 'history', id).join()}</p>;
}

class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => ({
    api: lazyDep(() => ({ titleOf: (id: string) => `Real ${id}` })),
  }));
  readonly room = this.componentWrapper((id: string) => {
    const { api } = this.app();
    return { model: newDep(() => ({ title: api().titleOf(id) })) };
  });
}

function createRegistry(provider = new AppProvider()) {
  return new DependencyRegistry(provider).register(ChatInjector, () => ({
    room: (id) => provider.room(id).model(),
    history: async () => [],
  }));
}

afterEach(cleanup);

test('shows the title of a room', () => {
  const wrapper = fake(ChatInjector, { room: (id) => ({ title: `Room ${id}` }) });
  render(<RoomScreen id="a" />, { wrapper });
  expect(screen.getByRole('heading').textContent).toBe('Room a');
});

test('shows the history once it has loaded', async () => {
  const wrapper = fake(ChatInjector, { history: async () => ['Hello'] });
  render(
    <Suspense fallback="Loading">
      <History id="a" />
    </Suspense>,
    { wrapper },
  );
  screen.getByText('Loading');
  await screen.findByText('Hello');
});

test('a method that was left out is named', () => {
  const silence = (event: Event) => event.preventDefault();
  const logError = vi.spyOn(console, 'error').mockImplementation(() => {});
  window.addEventListener('error', silence);
  onTestFinished(() => {
    logError.mockRestore();
    window.removeEventListener('error', silence);
  });

  const wrapper = fake(ChatInjector, {});
  expect(() => render(<RoomScreen id="a" />, { wrapper })).toThrow('BAD_ARGUMENT: chat.room');
});

test('the real wiring runs on a fake API, and leaves nothing behind', async () => {
  const provider = new AppProvider();
  override(provider.app, { api: () => ({ titleOf: (id) => `Fake ${id}` }) });
  await using registry = createRegistry(provider);

  const { unmount } = render(
    <RegistryProvider registry={registry}>
      <RoomScreen id="a" />
    </RegistryProvider>,
  );
  expect(screen.getByRole('heading').textContent).toBe('Fake a');
  expect(() => assertNoLeaks(registry)).toThrow('LEAK');

  unmount();
  await Promise.resolve(); // Screens release a microtask after they unmount.
  assertNoLeaks(registry);
});
