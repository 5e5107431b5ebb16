// The examples of docs/testing.md, which shows excerpts of this file.
import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, keyedDep, lazyDep, newDep } from '@ninelives/core';
import { override } from '@ninelives/core';
import { useInjected, useInjectedCallback, useSuspenseInjected } from '@ninelives/react';
import { createHarness, fake, type Fake } from '@ninelives/testing';
import { act, cleanup, fireEvent, render, screen } from '@testing-library/react';
import { Suspense, useState, version } from 'react';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';

const hasActions = parseInt(version) >= 19;
const pageText = () => document.body.textContent;

const ChatInjector = new Injector<{
  room(id: string): { title: string };
  history(id: string): Promise<string[]>;
}>('chat');

declare class User {
  private token: string;
  name: string;
  signOut(): void;
}
const UserInjector = new Injector<{ user(): User }>('user');
const PostInjector = new Injector<{ send(): Promise<void> }>('post');

function Header({ id }: { id: string }) {
  const { name } = useInjected(UserInjector, 'user');
  return <h1>{`${name} in ${useInjected(ChatInjector, 'room', id).title}`}</h1>;
}

function Composer() {
  const send = useInjectedCallback(PostInjector, 'send');
  const [isSent, setSent] = useState(false);
  return (
    <form action={() => send().then(() => setSent(true))}>
      {isSent ? 'Sent' : <button>Send</button>}
    </form>
  );
}

function History({ id }: { id: string }) {
  return <p>{useSuspenseInjected(ChatInjector, 'history', id).join()}</p>;
}

class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => ({
    api: lazyDep(() => ({ titleOf: (id: string) => `Real ${id}` })),
    icon: keyedDep((id: string) => lazyDep(() => `${id}.png`)),
  }));
  readonly room = this.componentWrapper((id: string) => {
    const { api, icon } = this.app();
    return { model: newDep(() => ({ title: `${icon(id)} ${api().titleOf(id)}` })) };
  });
}

function createRegistry(provider = new AppProvider()) {
  return new DependencyRegistry(provider).register(ChatInjector, () => ({
    room: (id) => provider.room(id).model(),
    history: async () => [],
  }));
}

afterEach(cleanup);

function wrapperWith(...fakes: Fake[]) {
  const { wrapper, dispose } = createHarness({ fakes });
  onTestFinished(dispose);
  return wrapper;
}

test('shows who is in which room', () => {
  const { wrapper, dispose } = createHarness({
    fakes: [
      fake(ChatInjector, { room: (id) => ({ title: `Room ${id}` }) }),
      fake(UserInjector, { user: () => ({ name: 'Ann' }) }),
    ],
  });
  onTestFinished(dispose);
  render(<Header id="a" />, { wrapper });
  expect(screen.getByRole('heading').textContent).toBe('Ann in Room a');
});

test('shows the history once it has loaded', async () => {
  const wrapper = wrapperWith(fake(ChatInjector, { history: async () => ['Hello'] }));
  render(
    <Suspense fallback="Loading">
      <History id="a" />
    </Suspense>,
    { wrapper },
  );
  screen.getByText('Loading');
  await screen.findByText('Hello');
});

describe.runIf(hasActions)('a form action', () => {
  function showComposer() {
    vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true);
    const logError = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => {
      logError.mockRestore();
      vi.unstubAllGlobals();
    });
    render(<Composer />, { wrapper: wrapperWith(fake(PostInjector, { send: async () => {} })) });
    return () => logError.mock.calls.join();
  }

  test('outlasts a plain fireEvent, and React complains', async () => {
    const complaints = showComposer();
    fireEvent.click(screen.getByText('Send'));
    expect(pageText()).toBe('Send');
    await vi.waitFor(() => expect(pageText()).toBe('Sent'));
    expect(complaints()).toContain('not wrapped in act');
  });

  test('has finished after an awaited act', async () => {
    const complaints = showComposer();
    await act(async () => fireEvent.click(screen.getByText('Send')));
    expect([pageText(), complaints()]).toEqual(['Sent', '']);
  });
});

test('the real wiring runs on a fake API, and leaves nothing behind', async () => {
  const fakes = [fake(UserInjector, { user: () => ({ name: 'Ann' }) })];
  const provider = new AppProvider();
  override(provider.app, {
    api: () => ({ titleOf: (id) => `Fake ${id}` }),
    icon: (original, id) => (id === 'a' ? '*' : original()), // A keyedDep's is also given the key.
  });
  await using harness = createHarness({ registry: createRegistry(provider), fakes });
  const { unmount } = render(<Header id="a" />, { wrapper: harness.wrapper });
  expect(screen.getByRole('heading').textContent).toBe('Ann in * Fake a');
  unmount();
});
