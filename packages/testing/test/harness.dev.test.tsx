import { Injector, Scope, withLifetime } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, rcDep, refresh } from '@ninelives/core';
import { ScopeProvider, useInjected, useSuspenseInjected } from '@ninelives/react';
import { createHarness, fake } from '@ninelives/testing';
import { cleanup, render, renderHook, screen } from '@testing-library/react';
import { StrictMode, Suspense } from 'react';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';

const [Chat, User] = [new Injector('chat'), new Injector('user')];
const RoomScope = new Scope<string>('room');
const stuck = new Error('stuck');

const ask = (parent, injector, method) =>
  withLifetime(parent, (lifetime) => injector.injectWith(lifetime, (it) => it[method]()));
const Title = () => <h1>{useInjected(Chat, 'socket').title}</h1>;

/** Real wiring, whose socket asks another injector for the user's name. */
function createApp({ close = () => {}, connect = (socket) => socket, parent = undefined } = {}) {
  const [log, onError] = [[], vi.fn()];
  class AppProvider extends ComponentProvider {
    app = this.componentWrapper(() => ({
      socket: rcDep(
        (lifetime) => connect({ title: User.injectWith(lifetime, (user) => user.name()) }),
        { dispose: () => (log.push('closed'), close()) },
      ),
    }));
  }
  const provider = new AppProvider();
  const registry = new DependencyRegistry(provider, { onError, parent })
    .register(User, () => ({ name: () => 'real' }))
    .register(Chat, ({ app }) => ({ socket: () => app().socket() }));
  return { provider, registry, log, onError };
}

function raise(error: unknown): never {
  throw error;
}

function silenceReact() {
  const silence = (event: Event) => event.preventDefault();
  vi.spyOn(console, 'error').mockImplementation(() => {});
  window.addEventListener('error', silence);
  onTestFinished(() => window.removeEventListener('error', silence));
}

afterEach(() => {
  cleanup();
  vi.restoreAllMocks();
  vi.useRealTimers();
});

describe('a fake', () => {
  const ann = fake(User, { name: () => 'Ann' });

  test('serves screens, hooks and other code, in any number of harnesses', async () => {
    await using first = createHarness({ fakes: [ann] });
    await using second = createHarness({ fakes: [ann] });
    const { result } = renderHook(() => useInjected(User, 'name'), { wrapper: first.wrapper });
    expect([result.current, await ask(second.registry, User, 'name')]).toEqual(['Ann', 'Ann']);
  });

  test("goes before the registry's own, for its factories too", async () => {
    const { registry } = createApp();
    await using harness = createHarness({ registry, fakes: [ann] });
    const { container, unmount } = render(<Title />, { wrapper: harness.wrapper });
    expect([container.textContent, await ask(registry, User, 'name')]).toEqual(['Ann', 'Ann']);
    unmount();
  });

  test('goes before an earlier fake, a fallback and a parent, which it leaves as it is', async () => {
    const Theme = new Injector('theme', { fallback: () => ({ name: () => 'light' }) });
    await using parent = createApp().registry;
    await using harness = createHarness({
      registry: new DependencyRegistry(undefined, { parent }),
      fakes: [ann, fake(User, { name: () => 'Bo' }), fake(Theme, { name: () => 'dark' })],
    });
    const names = [User, Theme].map((injector) => ask(harness.registry, injector, 'name'));
    expect(await Promise.all([...names, ask(parent, User, 'name')])).toEqual([
      'Bo',
      'dark',
      'real',
    ]);
  });

  test.each([
    ['lazy', (registry, make) => registry.registerLazy(User, make)],
    [
      'scoped',
      (registry, make) => registry.register(User, make, { scope: RoomScope, eager: true }),
    ],
  ])('needs no chunk or scope, and runs nothing, of one that is %s', async (_, register) => {
    const make = vi.fn();
    const registry = register(new DependencyRegistry(), make);
    await using harness = createHarness({ registry, fakes: [ann] });
    const Name = () => useInjected(User, 'name');
    const page = (
      <harness.wrapper>
        <Name /> <ScopeProvider scope={RoomScope} value="a" children={<Name />} />
      </harness.wrapper>
    );
    expect([render(page).container.textContent, make.mock.calls]).toEqual(['Ann Ann', []]);
  });

  test('may be an instance of a class, which is not disposed', async () => {
    class FakeUser {
      #name = 'Ann';
      name() {
        return this.#name;
      }
      [Symbol.dispose] = vi.fn();
    }
    const user = new FakeUser();
    const { registry, dispose } = createHarness({ fakes: [fake(User, user)] });
    expect(await ask(registry, User, 'name')).toBe('Ann');
    await dispose();
    expect(user[Symbol.dispose]).not.toHaveBeenCalled();
  });

  test.each([
    ['BAD_ARGUMENT: chat.socket', [fake(Chat, {})]],
    ['NOT_REGISTERED: chat', [ann]],
  ])('that lacks what a screen asks for gives %s', async (message, fakes) => {
    silenceReact();
    await using harness = createHarness({ fakes });
    expect(() => render(<Title />, { wrapper: harness.wrapper })).toThrow(message);
  });
});

describe('dispose', () => {
  test('ends the given registry, and waits for its async disposers', async () => {
    let isClosed = false;
    const close = () => new Promise((done) => setTimeout(done)).then(() => (isClosed = true));
    const { registry } = createApp({ close });
    registry.create(({ app }) => app().socket());
    await createHarness({ registry }).dispose();
    expect(isClosed).toBe(true);
    expect(() => registry.open()).toThrow('ENDED');
  });

  test.each([
    ['real timers', () => {}],
    ['fake timers', () => vi.useFakeTimers()],
  ])('may follow an unmount and a quick call at once, under %s', async (_, setTimers) => {
    const { registry, log } = createApp();
    const { wrapper, dispose } = createHarness({ registry });
    const { unmount } = render(<StrictMode children={<Title />} />, { wrapper });
    setTimers();
    unmount();
    void ask(registry, Chat, 'socket');
    await dispose();
    expect(log).toEqual(['closed']);
  });

  test('does not count a load that an unmounted screen was waiting for', async () => {
    const connect = () => new Promise((done) => setTimeout(done, 20));
    const { wrapper, dispose } = createHarness({ registry: createApp({ connect }).registry });
    const Loading = () => useSuspenseInjected(Chat, 'socket');
    const { unmount } = render(<Suspense fallback="Wait" children={<Loading />} />, { wrapper });
    screen.getByText('Wait');
    unmount();
    await expect(dispose()).resolves.toBeUndefined();
  });

  test('does not count a render that threw', async () => {
    silenceReact();
    const { registry, log } = createApp();
    const { wrapper, dispose } = createHarness({ registry });
    registry.open('holds nothing');
    const Broken = () => raise(useInjected(Chat, 'socket') && stuck);
    expect(() => render(<Broken />, { wrapper })).toThrow(stuck);
    await dispose();
    expect(log).toEqual(['closed']);
  });

  test('rejects with what is still held, and ends that all the same', async () => {
    const { registry, log } = createApp();
    const { dispose } = createHarness({ registry });
    Chat.injectWith(registry.open('poller'), (chat) => chat.socket());
    const leak = await dispose().catch((error) => error);
    expect(leak.code).toBe('LEAK');
    expect(leak.message).toMatch(/poller holds .*app\.socket/);
    expect(log).toEqual(['closed']);
  });

  test('rejects for a screen that is still mounted, and says to unmount it', async () => {
    const { wrapper, dispose } = createHarness({ registry: createApp().registry });
    render(<Title />, { wrapper });
    await expect(dispose()).rejects.toThrow(/<Title> holds[^]*Unmount these screens/);
  });

  describe.each([
    ['throws', () => raise(stuck)],
    ['rejects', async () => raise(stuck)],
  ])('rejects for a disposer that %s', (_, close) => {
    test.each([
      ['during the test', (registry) => ask(registry, Chat, 'socket')],
      ['at the end', (registry) => registry.create(({ app }) => app().socket())],
    ])("%s, of which the registry's onError hears too", async (_, use) => {
      const { registry, onError } = createApp({ close });
      const { dispose } = createHarness({ registry });
      await use(registry);
      await expect(dispose()).rejects.toMatchObject({
        message: 'Disposing app.socket failed: Error: stuck',
        cause: stuck,
      });
      expect(onError.mock.calls.map(([error]) => error)).toEqual([stuck]);
    });
  });

  test('lists all that went wrong, whatever was thrown', async () => {
    const { registry } = createApp({ close: () => raise(stuck) });
    const { dispose } = createHarness({ registry });
    const poller = registry.open('poller');
    poller.onDispose(() => raise(Object.create(null)));
    Chat.injectWith(poller, (chat) => chat.socket());
    const { errors, message } = await dispose().catch((error) => error);
    expect(errors).toHaveLength(3);
    expect(message).toMatch(/^LEAK[^]*\nDisposing poller failed.*\nDisposing app.socket failed/);
  });

  test("answers for a child registry's disposers, and not for a sibling's", async () => {
    await using parent = new DependencyRegistry();
    const [own, sibling] = [1, 2].map(() => new DependencyRegistry(undefined, { parent }));
    const harnesses = [own, sibling].map((registry) => createHarness({ registry }));
    await ask(createApp({ parent: own, close: () => raise(stuck) }).registry, Chat, 'socket');
    await expect(harnesses[1].dispose()).resolves.toBeUndefined();
    await expect(harnesses[0].dispose()).rejects.toThrow('stuck');
  });

  test('takes a failed refresh for part of the test', async () => {
    const connect = vi.fn((socket) => socket);
    const { registry, provider, onError } = createApp({ connect });
    const { dispose } = createHarness({ registry });
    await withLifetime(registry, async () => {
      const { socket } = provider.app();
      socket();
      connect.mockImplementation(() => raise(stuck));
      await expect(refresh(socket)).rejects.toBe(stuck);
    });
    expect(onError).toHaveBeenCalledOnce();
    await expect(dispose()).resolves.toBeUndefined();
  });

  test('rejects only once, so that `await using` may follow it', async () => {
    const { registry } = createApp({ close: () => raise(stuck) });
    await using harness = createHarness({ registry });
    await ask(registry, Chat, 'socket');
    await expect(harness.dispose()).rejects.toThrow('stuck');
  });
});

test.each([
  ['injector', () => fake(undefined, {})],
  ['methods', () => fake(User, undefined)],
  ['options', () => createHarness(null)],
  ['options', () => createHarness([fake(User, {})])],
  ['options', () => createHarness(new DependencyRegistry())],
  ['registry', () => createHarness({ registry: createApp })],
  ['fakes', () => createHarness({ fakes: fake(User, {}) })],
  ['fakes', () => createHarness({ fakes: [User] })],
])('a mistake in %s is named (%#)', (name, mistake) => {
  expect(mistake).toThrow(`BAD_ARGUMENT: expected ${name} to be`);
});
