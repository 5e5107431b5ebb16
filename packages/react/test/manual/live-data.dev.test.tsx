// The examples of docs/live-data.md, which shows excerpts of this file, and what it says of them.
import { Injector } from '@ninelives/api';
import {
  ComponentProvider,
  DependencyRegistry,
  invalidate,
  lazyDep,
  rcDep,
  refresh,
} from '@ninelives/core';
import { useInjectedCallback, useInjectedState, useSuspenseInjected } from '@ninelives/react';
import { fireEvent, screen } from '@testing-library/react';
import { startTransition, Suspense, useState } from 'react';
import { beforeEach, expect, test, vi } from 'vitest';
import { becomes, createServer, hasActions, pageText, show } from './support.js';

const { requests, request: fetchTasks } = createServer<string[]>();
const { requests: posts, request } = createServer<void>();
const onError = vi.fn();
const showError = vi.fn();

const sockets: EventTarget[] = [];
let isOffline = false;
const push = (socket: EventTarget) => socket.dispatchEvent(new Event('message'));

const TasksInjector = new Injector<{
  list(id: string): Promise<string[]>;
  reload(id: string): Promise<void>;
  live(id: string): Promise<void>;
}>('tasks');

class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => ({
    socket: rcDep(async () => {
      if (isOffline) throw new Error('No connection');
      return sockets[sockets.push(new EventTarget()) - 1];
    }),
  }));

  readonly project = this.componentWrapper((id: string) => {
    const { socket } = this.app();
    const tasks = lazyDep(({ signal }) => fetchTasks(id, signal));
    const live = rcDep(async ({ signal }) => {
      (await socket()).addEventListener('message', () => refresh(tasks), { signal });
      void refresh(tasks); // Catches up on what happened before the socket opened.
    });
    return { tasks, live };
  });
}

const provider = new AppProvider();
const registry = new DependencyRegistry(provider, { onError });
registry.register(TasksInjector, (provider) => ({
  list: (id) => provider.project(id).tasks(),
  reload: (id) => refresh(provider.project(id).tasks),
  live: (id) => provider.project(id).live(),
}));

function Reload({ id }: { id: string }) {
  const reload = useInjectedCallback(TasksInjector, 'reload');
  return <button onClick={() => reload(id).catch(showError)}>Reload</button>;
}

const Tasks = () => <p>{useSuspenseInjected(TasksInjector, 'list', 'a').join()}</p>;

const Live = () => (useInjectedState(TasksInjector, 'live', 'a').status === 'failed' ? '!' : null);

async function requested(index: number) {
  await becomes(() => requests.length, index + 1);
  return requests[index];
}

async function showTasks(beside?: React.ReactNode) {
  const view = show(
    registry,
    <Suspense fallback="Loading">
      <Tasks />
      {beside}
    </Suspense>,
  );
  (await requested(0)).answer(['old']);
  await screen.findByText('old');
  return view;
}

async function showLiveTasks() {
  await showTasks(<Live />);
  (await requested(1)).answer(['current']);
  await becomes(pageText, 'current');
  requests.shift();
}

beforeEach(() => {
  isOffline = false;
  requests.length = posts.length = sockets.length = 0;
  vi.clearAllMocks();
});

test('the old list stays up during a refresh, and after one that fails, which recovers', async () => {
  await showTasks(<Reload id="a" />);
  fireEvent.click(screen.getByText('Reload'));
  const offline = new Error('offline');
  (await requested(1)).fail(offline);
  await becomes(() => requests.length, 3);
  expect(pageText()).toBe('oldReload');
  expect([showError.mock.calls, onError.mock.calls]).toEqual([
    [[offline]],
    [[offline, { path: ['project("a").tasks'] }]],
  ]);
  requests[2].answer(['new']);
  await becomes(pageText, 'newReload');
});

test('the list loads though the socket cannot connect', async () => {
  isOffline = true;
  await showTasks(<Live />);
  await becomes(pageText, 'old!');
});

test('a burst of events costs two requests', async () => {
  await showLiveTasks();
  for (let count = 0; count < 10; count++) push(sockets[0]);
  (await requested(1)).answer(['first']);
  await becomes(pageText, 'first');
  (await requested(2)).answer(['last']);
  await becomes(pageText, 'last');
  expect(requests).toHaveLength(3);
});

test('after a reconnection the list catches up, and listens to the new socket', async () => {
  await showLiveTasks();
  await using lifetime = registry.open();
  void refresh(lifetime.run(provider.app).socket);
  const catchingUp = await requested(1);
  expect(pageText()).toBe('current');
  catchingUp.answer(['missed']);
  await becomes(pageText, 'missed');
  push(sockets[1]);
  (await requested(2)).answer(['pushed']);
  await becomes(pageText, 'pushed');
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
  (await requested(1)).answer(['new']);
  await refreshed;
  fireEvent.click(screen.getByText('0'));
  await becomes(pageText, 'oldUpload1');
  await expect(screen.findByText('new', {}, { timeout: 100 })).rejects.toThrow();
  posts[0].answer();
  await becomes(pageText, 'newUpload1');
});
