// The examples of docs/live-data.md, which shows excerpts of this file, and what it says of them.
import { Injector } from '@ninelives/api';
import {
  ComponentProvider,
  currentLifetime,
  DependencyRegistry,
  invalidate,
  lazyDep,
  refresh,
} from '@ninelives/core';
import { useInjectedCallback, useSuspenseInjected } from '@ninelives/react';
import { fireEvent, screen } from '@testing-library/react';
import { startTransition, Suspense, useState } from 'react';
import { beforeEach, expect, test, vi } from 'vitest';
import { becomes, createServer, hasActions, pageText, show } from './support.js';

const { requests, request: fetchTasks } = createServer<string[]>();
const { requests: posts, request } = createServer<void>();
const postTask = (id: string, text: string) => request(`${text} to ${id}`);
const onError = vi.fn();
const showError = vi.fn();

const listeners = new Set<() => void>();
function subscribeToTasks(_id: string, listener: () => void) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
const push = () => listeners.forEach((listener) => listener());

const TasksInjector = new Injector<{
  list(id: string): Promise<string[]>;
  reload(id: string): Promise<void>;
  add(id: string, text: string): Promise<void>;
}>('tasks');

class AppProvider extends ComponentProvider {
  readonly project = this.componentWrapper((id: string) => {
    const tasks = lazyDep(({ signal }) => fetchTasks(id, signal));
    currentLifetime().onDispose(subscribeToTasks(id, () => refresh(tasks)));
    return { tasks };
  });
}

const provider = new AppProvider();
const registry = new DependencyRegistry(provider, { onError });
registry.register(TasksInjector, (provider) => ({
  list: (id) => provider.project(id).tasks(),
  reload: (id) => refresh(provider.project(id).tasks),
  async add(id, text) {
    const { tasks } = provider.project(id); // Take your deps before the first await.
    await postTask(id, text);
    await refresh(tasks);
  },
}));

function Reload({ id }: { id: string }) {
  const reload = useInjectedCallback(TasksInjector, 'reload');
  return <button onClick={() => reload(id).catch(showError)}>Reload</button>;
}

function Add({ id }: { id: string }) {
  const add = useInjectedCallback(TasksInjector, 'add');
  return <button onClick={() => add(id, 'new')}>Add</button>;
}

const Tasks = () => <p>{useSuspenseInjected(TasksInjector, 'list', 'a').join()}</p>;

async function showTasks(beside?: React.ReactNode) {
  const view = show(
    registry,
    <Suspense fallback="Loading">
      <Tasks />
      {beside}
    </Suspense>,
  );
  requests[0].answer(['old']);
  await screen.findByText('old');
  return view;
}

beforeEach(() => {
  requests.length = posts.length = 0;
  vi.clearAllMocks();
});

test('the old list stays up during a refresh, and after one that fails, which recovers', async () => {
  await showTasks(<Reload id="a" />);
  fireEvent.click(screen.getByText('Reload'));
  const offline = new Error('offline');
  requests[1].fail(offline);
  await becomes(() => requests.length, 3);
  expect(pageText()).toBe('oldReload');
  expect([showError.mock.calls, onError.mock.calls]).toEqual([[[offline]], [[offline]]]);
  requests[2].answer(['new']);
  await becomes(pageText, 'newReload');
});

test('a method saves, and then refreshes', async () => {
  await showTasks(<Add id="a" />);
  fireEvent.click(screen.getByText('Add'));
  expect([posts[0].id, requests.length]).toEqual(['new to a', 1]);
  posts[0].answer();
  await becomes(() => requests.length, 2);
  expect(pageText()).toBe('oldAdd');
  requests[1].answer(['old', 'new']);
  await becomes(pageText, 'old,newAdd');
});

test('a burst of events costs two requests, and the subscription ends with the project', async () => {
  const { unmount } = await showTasks();
  for (let count = 0; count < 10; count++) push();
  requests[1].answer(['first']);
  await becomes(pageText, 'first');
  requests[2].answer(['last']);
  await becomes(pageText, 'last');
  expect(requests).toHaveLength(3);
  unmount();
  await becomes(() => listeners.size, 0);
});

test.each([
  ['shows the fallback', (work: () => void) => work(), 'oldLoading'],
  ['keeps the old content in a transition', startTransition, 'old'],
])('an invalidation %s', async (_, wrap, meanwhile) => {
  await showTasks();
  wrap(() => invalidate(provider.project, 'a'));
  await becomes(() => requests.length, 2);
  await becomes(pageText, meanwhile); // Under a fallback, the old content is only hidden.
  requests[1].answer(['new']);
  await becomes(pageText, 'new');
});

test.runIf(hasActions)('a refresh does not show until a pending action has finished', async () => {
  function Upload() {
    const [clicks, setClicks] = useState(0);
    return (
      <form action={() => request('upload')}>
        <button>Upload</button>
        <i onClick={() => setClicks(clicks + 1)}>{clicks}</i>
      </form>
    );
  }
  await showTasks(<Upload />);
  fireEvent.click(screen.getByText('Upload'));
  await using lifetime = registry.open();
  const refreshed = TasksInjector.injectWith(lifetime, (tasks) => tasks.reload('a'));
  requests[1].answer(['new']);
  await refreshed;
  fireEvent.click(screen.getByText('0'));
  await becomes(pageText, 'oldUpload1');
  await expect(screen.findByText('new', {}, { timeout: 100 })).rejects.toThrow();
  posts[0].answer();
  await becomes(pageText, 'newUpload1');
});
