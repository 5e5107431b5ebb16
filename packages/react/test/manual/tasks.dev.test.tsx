// The tasks of docs/react.md, which shows excerpts of this file.
import { Injector, Scope } from '@ninelives/api';
import {
  ComponentProvider,
  DependencyRegistry,
  evict,
  keyedDep,
  lazyDep,
  rcDep,
  refresh,
} from '@ninelives/core';
import {
  ScopeProvider,
  useInjected,
  useInjectedCallback,
  useSuspenseInjected,
} from '@ninelives/react';
import { act, fireEvent, screen } from '@testing-library/react';
import { Suspense, useState, useSyncExternalStore } from 'react';
import { beforeEach, describe, expect, test } from 'vitest';
import { becomes, createServer, pageText, serviceIn, show } from './support.js';

const log: string[] = [];
beforeEach(() => void log.splice(0));

const Service = serviceIn(log);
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

describe('load data', () => {
  const { requests, request: fetchTasks } = createServer<string[]>();

  const TasksInjector = new Injector<{ list(id: string): Promise<string[]> }>('tasks');

  function Tasks({ id }: { id: string }) {
    const tasks = useSuspenseInjected(TasksInjector, 'list', id);
    return <p>{tasks.join(', ')}</p>;
  }

  class AppProvider extends ComponentProvider {
    readonly project = this.componentWrapper((id: string) => ({
      tasks: lazyDep(({ signal }) => fetchTasks(id, signal)),
    }));
  }

  const registry = new DependencyRegistry(new AppProvider());
  registry.register(TasksInjector, (provider) => ({ list: (id) => provider.project(id).tasks() }));

  test('screens share one request', async () => {
    const lists = [1, 2].map((key) => <Tasks key={key} id="a" />);
    show(registry, <Suspense fallback="Loading" children={lists} />);
    expect(pageText()).toBe('Loading');
    requests[0].answer(['x', 'y']);
    await becomes(pageText, 'x, yx, y');
    expect(requests).toHaveLength(1);
  });
});

describe('the rows of a list', () => {
  const { requests, request: fetchTask } = createServer<{ title: string }>();

  const RowsInjector = new Injector<{
    task(id: string): Promise<{ title: string }>;
    reload(id: string): Promise<void>;
  }>('rows');

  function TaskRow({ id }: { id: string }) {
    return <li>{useSuspenseInjected(RowsInjector, 'task', id).title}</li>;
  }

  class AppProvider extends ComponentProvider {
    readonly app = this.componentWrapper(() => ({
      task: keyedDep((id: string) => rcDep(({ signal }) => fetchTask(id, signal))),
    }));
  }

  const registry = new DependencyRegistry(new AppProvider());
  registry.register(RowsInjector, (provider) => ({
    task: (id) => provider.app().task(id),
    reload: (id) => refresh(provider.app().task, id),
  }));

  const rows = (...ids: string[]) =>
    ids.map((id, index) => <Suspense key={index} children={<TaskRow id={id} />} />);

  test('each id is loaded once, is refreshed alone, and ends with its last row', async () => {
    const { rerender } = show(registry, rows('a', 'a', 'b'));
    for (const { id, answer } of requests) answer({ title: id });
    await becomes(pageText, 'aab');

    await using lifetime = registry.open();
    void RowsInjector.injectWith(lifetime, (delegate) => delegate.reload('b'));
    requests[2].answer({ title: 'B' });
    await becomes(pageText, 'aaB');

    await act(async () => rerender(rows('a')));
    const states = () => requests.map(({ id, signal }) => `${id} ${signal?.aborted}`);
    await becomes(states, ['a false', 'b true', 'b true']);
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
    readonly user = this.componentWrapper(
      (id: string) => ({
        inbox: lazyDep(() => new Inbox(id)),
        profile: lazyDep(({ signal }) => fetchProfile(id, signal)),
      }),
      { keepAlive: Infinity },
    );
  }
  const registry = new DependencyRegistry(new AppProvider());
  const UserInjector = new Injector<{
    inbox(): Inbox;
    profile(): Promise<string>;
    signOut(): void;
  }>('user');

  const UserScope = new Scope<string>('user');

  function App() {
    const [userId, setUserId] = useState<string>();
    if (!userId) return <SignIn onSignIn={setUserId} />;
    return (
      <ScopeProvider scope={UserScope} value={userId}>
        <SignOut onSignedOut={() => setUserId(undefined)} />
        <Home />
      </ScopeProvider>
    );
  }

  registry.register(
    UserInjector,
    (provider, { key }) => ({ ...provider.user(key), signOut: () => evict(provider.user, key) }),
    { scope: UserScope },
  );

  function SignIn({ onSignIn }: { onSignIn(id: string): void }) {
    return <button onClick={() => onSignIn('a')}>Sign in</button>;
  }
  function SignOut({ onSignedOut }: { onSignedOut(): void }) {
    const signOut = useInjectedCallback(UserInjector, 'signOut');
    return <button onClick={() => signOut().then(onSignedOut)}>Sign out</button>;
  }
  function Home() {
    useInjected(UserInjector, 'inbox');
    return <Suspense children={<Profile />} />;
  }
  const Profile = () => useSuspenseInjected(UserInjector, 'profile');

  test("the user's services end despite keepAlive, and a load in flight is aborted", async () => {
    show(registry, <App />);
    fireEvent.click(screen.getByText('Sign in'));
    expect(requests.map(({ signal }) => signal?.aborted)).toEqual([false]);
    fireEvent.click(screen.getByText('Sign out'));
    await becomes(() => log, ['open a', 'close a']);
    expect(requests.map(({ signal }) => signal?.aborted)).toEqual([true]);
  });
});
