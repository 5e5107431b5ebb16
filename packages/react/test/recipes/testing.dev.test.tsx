import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, lazyDep, newDep, override } from '@ninelives/core';
import { assertNoLeaks } from '@ninelives/core/inspect';
import { RegistryProvider, useInjected } from '@ninelives/react';
import { cleanup, render, screen } from '@testing-library/react';
import { afterEach, expect, test } from 'vitest';

const ChatInjector = new Injector<{ room(id: string): { title: string } }>('chat');

function RoomScreen({ id }: { id: string }) {
  return <h1>{useInjected(ChatInjector, 'room', id).title}</h1>;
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
  const registry = new DependencyRegistry(provider);
  return registry.register(ChatInjector, () => ({ room: (id) => provider.room(id).model() }));
}

afterEach(cleanup);

test('a screen shows what a fake delegate gives it', async () => {
  await using registry = new DependencyRegistry();
  registry.register(ChatInjector, () => ({ room: (id) => ({ title: `Room ${id}` }) }));

  render(
    <RegistryProvider registry={registry}>
      <RoomScreen id="a" />
    </RegistryProvider>,
  );
  expect(screen.getByRole('heading').textContent).toBe('Room a');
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
