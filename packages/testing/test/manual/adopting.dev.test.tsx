// Each part of docs/adopting.md, which shows excerpts of ./app.
import { createHarness, fake } from '@ninelives/testing';
import { beforeEach, expect, test } from 'vitest';
import { AuthInjector, ChatInjector, KeepsItsFirstRoom } from './app/chat.js';
import { RoomPanel, RoomScreen } from './app/chat.js';
import { authorize } from './app/interceptor.js';
import { http, log } from './app/old.js';
import { renderInApp } from './app/render.js';
import { send, store } from './app/store.js';
import { createRegistry } from './app/wiring.js';

beforeEach(() => void log.splice(0));

test.each([
  ['a screen', RoomScreen],
  ['a class component', RoomPanel],
])('%s has the service for its id, and for as long as it is shown', async (_, Screen) => {
  const { container, rerender, unmount } = renderInApp(<Screen id="a" />);
  rerender(<Screen id="b" />);
  expect(container.textContent).toBe('b');
  unmount();
  await Promise.resolve();
  expect(log).toEqual(['open a', 'open b', 'close a', 'close b']);
});

test('what is borrowed outlasts the registry', async () => {
  const { dispose } = createHarness({ registry: createRegistry() });
  await store.dispatch(send({ id: 'a', text: 'Hi' }));
  await dispose();
  expect(log).toEqual(['open a', 'sent Hi', 'close a']);
});

test('a thunk holds its service until it has finished, with no screen', async () => {
  renderInApp(null);
  const sent = store.getState();
  await store.dispatch(send({ id: 'a', text: 'Hi' }));
  expect([store.getState(), log]).toEqual([sent + 1, ['open a', 'sent Hi', 'close a']]);
});

test('a fake reaches the thunks of a store that all tests share', async () => {
  renderInApp(null, fake(ChatInjector, { room: () => ({ send: async () => 'fake' }) }));
  expect(await store.dispatch(send({ id: 'a', text: 'Hi' })).unwrap()).toBe('fake');
});

test('an interceptor asks for the one session, and goes with the registry', async () => {
  const registry = createRegistry();
  const { dispose } = createHarness({ registry });
  authorize(registry);
  const sentToken = async () => (await http.get('/')).data;
  expect([await sentToken(), await sentToken()]).toEqual(['token 1', 'token 1']);
  await dispose();
  expect(await sentToken()).toBeUndefined();
});

test('a fake reaches an interceptor that was given the real registry', async () => {
  const registry = createRegistry();
  authorize(registry);
  const fakes = [fake(AuthInjector, { session: () => ({ token: 'fake' }) })];
  const { dispose } = createHarness({ registry, fakes });
  expect((await http.get('/')).data).toBe('fake');
  await dispose();
});

test('a fake stands in for a service that has moved', () => {
  const { container } = renderInApp(
    <RoomScreen id="a" />,
    fake(ChatInjector, { room: () => ({ id: 'fake' }) }),
  );
  expect([container.textContent, log]).toEqual(['fake', []]);
});

test('useState keeps a closed service, unless the screen has a key', async () => {
  const page = (id: string) => [
    <KeepsItsFirstRoom key="same" id={id} />,
    <KeepsItsFirstRoom key={id} id={id} />,
  ];
  const { container, rerender } = renderInApp(page('a'));
  rerender(page('b'));
  await Promise.resolve();
  rerender(page('b'));
  expect(container.textContent).toBe('a is closed' + 'b is open');
});
