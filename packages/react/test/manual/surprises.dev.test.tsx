// What the manual warns of, and the way round each.
import { Injector } from '@ninelives/api';
import { ComponentProvider, currentLifetime, DependencyRegistry } from '@ninelives/core';
import { lazyDep, newDep, rcDep, refresh } from '@ninelives/core';
import { useInjected, useSuspenseInjected } from '@ninelives/react';
import { act } from '@testing-library/react';
import { Suspense } from 'react';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { becomes, createServer, pageText, show } from './support.js';

test('an async newDep is shared under useSuspenseInjected, and a plain one is not', async () => {
  let loads = 0;
  class AppProvider extends ComponentProvider {
    readonly app = this.componentWrapper(() => ({
      load: newDep(async () => ({ text: `load ${++loads}` })),
      draft: newDep(() => ({})),
    }));
  }
  const provider = new AppProvider();
  const Notes = new Injector<{ load(): Promise<{ text: string }>; draft(text: string): object }>(
    'notes',
  );
  const registry = new DependencyRegistry(provider).register(Notes, () => provider.app());

  const drafts = new Map<string, object>();
  function Editor({ name }: { name: string }) {
    const { text } = useSuspenseInjected(Notes, 'load');
    drafts.set(name, useInjected(Notes, 'draft', text));
    return `(${text})`;
  }
  show(
    registry,
    <Suspense
      children={['a', 'b'].map((id) => (
        <Editor key={id} name={id} />
      ))}
    />,
  );
  await becomes(pageText, '(load 1)(load 1)');
  expect(drafts.get('a')).not.toBe(drafts.get('b'));
});

test("a disposable made directly in a builder or a delegate is nobody's, unless it asks", async () => {
  const disposed = vi.fn();
  const make = (name: string) => ({ [Symbol.dispose]: () => disposed(name) });
  class AppProvider extends ComponentProvider {
    readonly app = this.componentWrapper(() => ({ plain: make('in a builder') }));
  }
  const Things = new Injector<{ all(): unknown }>('things');
  const registry = new DependencyRegistry(new AppProvider()).register(Things, (provider) => ({
    all() {
      const handedOver = make('handed over');
      currentLifetime().onDispose(() => handedOver[Symbol.dispose]());
      return [provider.app().plain, make('in a method'), handedOver];
    },
    plain: make('in make'),
  }));

  Things.injectWith(registry.open(), (things) => things.all());
  await registry.dispose();
  expect(disposed.mock.calls).toEqual([['handed over']]);
});

describe('two loads side by side', () => {
  async function visitTwice(method: 'madeInMethod' | 'overview') {
    const { requests, request } = createServer<string>();
    class AppProvider extends ComponentProvider {
      readonly project = this.componentWrapper(
        () => {
          const tasks = lazyDep(() => request('tasks'));
          const members = lazyDep(() => request('members'));
          const overview = lazyDep(() => Promise.all([tasks(), members()]));
          return { tasks, members, overview };
        },
        { keepAlive: Infinity },
      );
    }
    const Project = new Injector<Record<typeof method, () => Promise<string[]>>>('project');
    const registry = new DependencyRegistry(new AppProvider()).register(Project, (provider) => ({
      madeInMethod: () => Promise.all([provider.project().tasks(), provider.project().members()]),
      overview: () => provider.project().overview(),
    }));
    const Overview = () => useSuspenseInjected(Project, method).join(' and ');
    const page = <Suspense fallback="Loading" children={<Overview />} />;

    const { rerender } = show(registry, page);
    expect(requests.map(({ id }) => id)).toEqual(['tasks', 'members']);
    for (const { id, answer } of requests) answer(id);
    await becomes(pageText, 'tasks and members');
    await act(async () => rerender('elsewhere'));

    rerender(page);
    const atFirst = pageText();
    await becomes(pageText, 'tasks and members');
    expect(requests).toHaveLength(2);
    return atFirst;
  }

  test('a Promise.all in a method shows the fallback on the way back', async () => {
    expect(await visitTwice('madeInMethod')).toBe('Loading');
  });

  test('a Promise.all that is a dep shows its value at once', async () => {
    expect(await visitTwice('overview')).toBe('tasks and members');
  });
});

describe('a refresh at each event', () => {
  /** Sends an event each 100 ms, and gives how many of them the list was behind at worst. */
  async function worstLag(target: 'dep' | 'lifetime') {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const events = new EventTarget();
    let sent = 0;
    class AppProvider extends ComponentProvider {
      readonly project = this.componentWrapper(() => {
        const tasks = lazyDep(async (lifetime) => {
          const reload = (): unknown => (target === 'dep' ? refresh(tasks) : refresh(lifetime));
          events.addEventListener('message', reload, { signal: lifetime.signal });
          return sent;
        });
        return { tasks };
      });
    }
    const provider = new AppProvider();
    await using registry = new DependencyRegistry(provider);
    const screen = registry.open();
    const loaded = () => screen.run(() => provider.project().tasks());

    await loaded();
    let lag = 0;
    while (sent < 50) {
      sent++;
      events.dispatchEvent(new Event('message'));
      await vi.advanceTimersByTimeAsync(100);
      lag = Math.max(lag, sent - (await loaded()));
    }
    return lag;
  }

  test("falls seconds behind if it is given the factory's lifetime", async () => {
    expect(await worstLag('lifetime')).toBeGreaterThanOrEqual(10);
  });

  test('keeps up if it is given the dep', async () => {
    expect(await worstLag('dep')).toBe(0);
  });
});

test('a new socket resets a view model, but not a draft that is a dep of its own', async () => {
  class Composer {
    ownText = '';
    readonly draft: { text: string };
    readonly socket: number;

    constructor(draft: { text: string }, socket: number) {
      this.draft = draft;
      this.socket = socket;
    }
  }
  let sockets = 0;
  class AppProvider extends ComponentProvider {
    readonly room = this.componentWrapper(() => {
      const socket = rcDep(() => ++sockets);
      const draft = rcDep(() => ({ text: '' }));
      const composer = newDep(() => new Composer(draft(), socket()));
      return { socket, composer };
    });
  }
  const provider = new AppProvider();
  const Chat = new Injector<{ composer(): Composer }>('chat');
  const registry = new DependencyRegistry(provider).register(Chat, () => provider.room());

  const rendered = vi.fn<(composer: Composer) => void>();
  function Editor() {
    rendered(useInjected(Chat, 'composer'));
    return null;
  }
  const composer = () => rendered.mock.lastCall![0];
  show(registry, <Editor />);
  composer().ownText = composer().draft.text = 'half a message';

  await using lifetime = registry.open();
  await act(() => refresh(lifetime.run(provider.room).socket));
  expect(composer()).toEqual({ socket: 2, ownText: '', draft: { text: 'half a message' } });
});
