// The tasks of docs/react.md, which shows excerpts of this file.
import { Injector, Scope } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, invalidate, lazyDep, rcDep } from '@ninelives/core';
import {
  ScopeProvider,
  useInjected,
  useInjectedCallback,
  useSuspenseInjected,
} from '@ninelives/react';
import { act, fireEvent, screen } from '@testing-library/react';
import { startTransition, Suspense, useState, useSyncExternalStore } from 'react';
import { beforeEach, describe, expect, test } from 'vitest';
import { becomes, createServer, pageText, show } from './support.js';

const log: string[] = [];
beforeEach(() => void log.splice(0));

class Service {
  readonly title: string;

  constructor(title: string) {
    this.title = title;
    log.push(`open ${title}`);
  }
  [Symbol.dispose]() {
    log.push(`close ${this.title}`);
  }
}
class Board extends Service {}
class Inbox extends Service {}

describe('share a service', () => {
  class Feed {
    constructor() {
      log.push('open');
    }
    subscribe = () => () => {};
    getPrice = () => 7;
    close = () => log.push('close');
  }

  const PricesInjector = new Injector<{ feed(): Feed }>('prices');

  function Price() {
    const feed = useInjected(PricesInjector, 'feed');
    return useSyncExternalStore(feed.subscribe, feed.getPrice);
  }

  class AppProvider extends ComponentProvider {
    readonly app = this.componentWrapper(() => ({
      feed: rcDep(() => new Feed(), { dispose: (feed) => feed.close() }),
    }));
  }

  const registry = new DependencyRegistry(new AppProvider());
  registry.register(PricesInjector, (provider) => ({ feed: () => provider.app().feed() }));

  test('the first screen opens it, and the last closes it', async () => {
    const { rerender } = show(registry, [<Price key={1} />, <Price key={2} />]);
    expect(pageText()).toBe('77');
    await act(async () => rerender([<Price key={2} />]));
    expect(log).toEqual(['open']);
    await act(async () => rerender(null));
    expect(log).toEqual(['open', 'close']);
  });
});

describe('one for each key', () => {
  const BoardInjector = new Injector<{ board(id: string): Board }>('board');

  function BoardTitle({ id }: { id: string }) {
    return <h1>{useInjected(BoardInjector, 'board', id).title}</h1>;
  }

  class AppProvider extends ComponentProvider {
    readonly project = this.componentWrapper((id: string) => ({
      board: lazyDep(() => new Board(id)),
    }));
  }

  const registry = new DependencyRegistry(new AppProvider());
  registry.register(BoardInjector, (provider) => ({ board: (id) => provider.project(id).board() }));

  test('equal keys share, and a new key ends what only the old one used', async () => {
    const titles = (...ids: string[]) => ids.map((id, i) => <BoardTitle key={i} id={id} />);
    const { rerender } = show(registry, titles('a', 'a', 'b'));
    await act(async () => rerender(titles('a', 'c', 'c')));
    expect(pageText()).toBe('acc');
    expect(log).toEqual(['open a', 'open b', 'open c', 'close b']);
  });

  describe('only when there is an id', () => {
    function Preview({ id }: { id?: string }) {
      const board = useInjected(BoardInjector, (boards) => (id ? boards.board(id) : null), [id]);
      return board?.title ?? 'Select a board';
    }

    test('nothing is built without one', async () => {
      const { rerender } = show(registry, <Preview />);
      expect([pageText(), log]).toEqual(['Select a board', []]);
      await act(async () => rerender(<Preview id="a" />));
      expect(pageText()).toBe('a');
      await act(async () => rerender(<Preview />));
      expect(log).toEqual(['open a', 'close a']);
    });
  });
});

describe('a scope', () => {
  class AppProvider extends ComponentProvider {
    readonly project = this.componentWrapper((id: string) => ({
      board: lazyDep(() => new Board(id)),
    }));
  }
  const registry = new DependencyRegistry(new AppProvider());

  const ProjectScope = new Scope<string>('project');
  const ProjectInjector = new Injector<{ board(): Board }>('project');

  function ProjectPage({ id, children }: { id: string; children: React.ReactNode }) {
    return (
      <ScopeProvider scope={ProjectScope} value={id}>
        {children}
      </ScopeProvider>
    );
  }

  function Title() {
    return <h1>{useInjected(ProjectInjector, 'board').title}</h1>; // Anywhere below the page.
  }

  registry.register(ProjectInjector, (provider, { key }) => provider.project(key), {
    scope: ProjectScope,
  });

  test('keeps its lazyDeps between screens, and ends them when its value changes', async () => {
    const { rerender } = show(registry, <ProjectPage id="a" children={<Title />} />);
    await act(async () => rerender(<ProjectPage id="a" children="about" />));
    await act(async () => rerender(<ProjectPage id="a" children={<Title />} />));
    expect([pageText(), log]).toEqual(['a', ['open a']]);
    await act(async () => rerender(<ProjectPage id="b" children={<Title />} />));
    expect([pageText(), log]).toEqual(['b', ['open a', 'open b', 'close a']]);
  });
});

describe('load and refresh', () => {
  const { requests, request: fetchTasks } = createServer<string[]>();
  beforeEach(() => void requests.splice(0));

  const TasksInjector = new Injector<{
    list(id: string): Promise<string[]>;
    refresh(id: string): void;
    add(id: string, text: string): Promise<void>;
  }>('tasks');

  function Tasks({ id }: { id: string }) {
    const tasks = useSuspenseInjected(TasksInjector, 'list', id);
    return <p>{tasks.join(', ')}</p>;
  }

  function Refresh({ id }: { id: string }) {
    const refresh = useInjectedCallback(TasksInjector, 'refresh');
    return <button onClick={() => startTransition(() => refresh(id))}>Refresh</button>;
  }

  function AddTask({ id }: { id: string }) {
    const add = useInjectedCallback(TasksInjector, 'add');
    const refresh = useInjectedCallback(TasksInjector, 'refresh');

    async function submit(text: string) {
      await add(id, text);
      startTransition(() => refresh(id));
    }

    return <button onClick={() => submit('new')}>Add</button>;
  }

  class AppProvider extends ComponentProvider {
    readonly project = this.componentWrapper((id: string) => ({
      tasks: lazyDep(({ signal }) => fetchTasks(id, signal)),
    }));
  }

  const registry = new DependencyRegistry(new AppProvider());
  registry.register(TasksInjector, (provider) => ({
    list: (id) => provider.project(id).tasks(),
    refresh: (id) => invalidate(provider.project(id).tasks),
    add: async (id, text) => void log.push(`add ${text} to ${id}`),
  }));

  const page = (
    <Suspense fallback="Loading">
      <Tasks id="a" />
      <Tasks id="a" />
      <Refresh id="a" />
    </Suspense>
  );

  test('screens share one request, and the old list stays up during a refresh', async () => {
    show(registry, page);
    expect(pageText()).toBe('Loading');
    requests[0].answer(['old']);
    await becomes(pageText, 'oldoldRefresh');

    fireEvent.click(screen.getByText('Refresh'));
    await becomes(() => requests.length, 2);
    expect(pageText()).toBe('oldoldRefresh');
    requests[1].answer(['new']);
    await becomes(pageText, 'newnewRefresh');
    expect(requests).toHaveLength(2);
  });

  test('the old list also stays up during the refresh that follows a save', async () => {
    show(
      registry,
      <Suspense fallback="Loading">
        <Tasks id="a" />
        <AddTask id="a" />
      </Suspense>,
    );
    requests[0].answer(['old']);
    fireEvent.click(await screen.findByText('Add'));
    await becomes(() => requests.length, 2);
    expect([pageText(), log]).toEqual(['oldAdd', ['add new to a']]);
    requests[1].answer(['old', 'new']);
    await becomes(pageText, 'old, newAdd');
  });
});

describe('act on a click', () => {
  const { requests, request } = createServer<void>();
  class Api extends Service {
    archive = request;
  }
  class AppProvider extends ComponentProvider {
    readonly app = this.componentWrapper(() => ({ api: rcDep(() => new Api('api')) }));
  }
  const registry = new DependencyRegistry(new AppProvider());

  const ArchiveInjector = new Injector<{ archive(id: string): Promise<void> }>('archive');

  function Archive({ id }: { id: string }) {
    const archive = useInjectedCallback(ArchiveInjector, 'archive');
    return <button onClick={() => archive(id).catch(reportError)}>Archive</button>;
  }

  registry.register(ArchiveInjector, (provider) => ({
    archive: (id) => provider.app().api().archive(id),
  }));

  function reportError(error: unknown) {
    log.push(`failed: ${error}`);
  }

  test('nothing is built before the click, and the work outlives its screen', async () => {
    const { rerender } = show(registry, <Archive id="a" />);
    expect(log).toEqual([]);
    fireEvent.click(screen.getByText('Archive'));
    await act(async () => rerender(null));
    expect(log).toEqual(['open api']);
    requests[0].answer();
    await becomes(() => log, ['open api', 'close api']);
  });
});

describe('sign out', () => {
  const { requests, request: fetchProfile } = createServer<string>();
  class AppProvider extends ComponentProvider {
    readonly user = this.componentWrapper((id: string) => ({
      inbox: lazyDep(() => new Inbox(id)),
      profile: lazyDep(({ signal }) => fetchProfile(id, signal)),
    }));
  }
  const registry = new DependencyRegistry(new AppProvider());
  const UserInjector = new Injector<{ inbox(): Inbox; profile(): Promise<string> }>('user');

  const UserScope = new Scope<string>('user');

  function App() {
    const [userId, setUserId] = useState<string>();
    if (!userId) return <SignIn onSignIn={setUserId} />;
    return (
      <ScopeProvider scope={UserScope} value={userId}>
        <Home onSignOut={() => setUserId(undefined)} />
      </ScopeProvider>
    );
  }

  registry.register(UserInjector, (provider, { key }) => provider.user(key), { scope: UserScope });

  function SignIn({ onSignIn }: { onSignIn(id: string): void }) {
    return <button onClick={() => onSignIn('a')}>Sign in</button>;
  }
  function Home({ onSignOut }: { onSignOut(): void }) {
    useInjected(UserInjector, 'inbox');
    return (
      <>
        <button onClick={onSignOut}>Sign out</button>
        <Suspense children={<Profile />} />
      </>
    );
  }
  const Profile = () => useSuspenseInjected(UserInjector, 'profile');

  test("the user's services end, and a load in flight is aborted", async () => {
    show(registry, <App />);
    fireEvent.click(screen.getByText('Sign in'));
    expect(requests.map(({ signal }) => signal?.aborted)).toEqual([false]);
    fireEvent.click(screen.getByText('Sign out'));
    await becomes(() => log, ['open a', 'close a']);
    expect(requests.map(({ signal }) => signal?.aborted)).toEqual([true]);
  });
});
