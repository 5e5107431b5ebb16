// What docs/adopting.md says of `vi.mock`.
import { createHarness } from '@ninelives/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { send, store } from './app/store.js';
import { createRegistry } from './app/wiring.js';

vi.mock('./app/old.js', async (importOriginal) => ({
  ...(await importOriginal()),
  http: { post: async () => ({ data: 'mocked' }) },
}));

test('the mock of a borrowed singleton reaches the services that use it', async () => {
  onTestFinished(createHarness({ registry: createRegistry() }).dispose);
  const sending = store.dispatch(send({ id: 'a', text: 'Hi' }));
  expect(await sending.unwrap()).toBe('mocked');
});

test('an injector from a module that is mocked whole injects nothing', async () => {
  const { ChatInjector } = await vi.importMock('./app/chat.js');
  await using harness = createHarness({ registry: createRegistry() });
  const lifetime = harness.registry.open();
  expect(ChatInjector.injectWith(lifetime, (chat) => chat.room('a'))).toBeUndefined();
});
