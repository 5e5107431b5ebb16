// React 18 has neither async actions nor `useOptimistic`.
import { ScopeProvider, useInjectedCallback, useSuspenseInjected } from '@ninelives/react';
import { startTransition, Suspense, type ReactNode } from 'react';
import { useDeferredValue, useLayoutEffect, useOptimistic, useState } from 'react';
import { expect, test } from 'vitest';
import { createBackend, mountApp, until } from './support.js';
import { createTasks, ProjectScope, TasksInjector } from './tasks.js';

/** What the list showed at each commit that changed it. */
const commits: string[] = [];
const toasts: unknown[] = [];
const showError = (error: unknown) => void toasts.push(error);

function TaskList({ tasks, onAdd }: { tasks: string[]; onAdd(text: string): void }) {
  const text = tasks.join(' ');
  useLayoutEffect(() => {
    if (commits.at(-1) !== text) commits.push(text);
  });
  return <button onClick={() => onAdd('new')}>{text}</button>;
}

function Tasks() {
  const saved = useSuspenseInjected(TasksInjector, 'list');
  const add = useInjectedCallback(TasksInjector, 'add');
  const [tasks, showAtOnce] = useOptimistic(saved, (list, text: string) => [...list, text]);
  async function save(text: string) {
    showAtOnce(text);
    await add(text).catch(showError);
  }
  return <TaskList tasks={tasks} onAdd={(text) => startTransition(() => save(text))} />;
}

async function showTasks(beside?: ReactNode) {
  commits.length = toasts.length = 0;
  const { registry, ...server } = createTasks();
  const app = mountApp(
    registry,
    <ScopeProvider scope={ProjectScope} value="a">
      <Suspense fallback={<p>loading</p>}>
        <Tasks />
      </Suspense>
      {beside}
    </ScopeProvider>,
  );
  (await server.requestAt(0)).answer('old');
  await until(() => expect(commits).toEqual(['old']));
  app.shown.length = 0;
  return { ...app, ...server };
}

async function startSaving() {
  const app = await showTasks();
  app.click();
  await until(() => expect(commits).toEqual(['old', 'old new']));
  return app;
}

test('the optimistic task gives way to the saved one in a single commit', async () => {
  const { requestAt, shown } = await startSaving();
  (await requestAt(1)).answer('saved');
  (await requestAt(2)).answer('old NEW');
  await until(() => expect(commits.at(-1)).toBe('old NEW'));
  expect(commits).toEqual(['old', 'old new', 'old NEW']);
  expect(shown).not.toContain('loading');
});

test('a save that fails takes the optimistic task back', async () => {
  const { requests, requestAt } = await startSaving();
  const error = new Error('not allowed');
  (await requestAt(1)).fail(error);
  await until(() => expect(commits).toEqual(['old', 'old new', 'old']));
  expect(toasts).toEqual([error]);
  expect(requests).toHaveLength(2);
});

test('if only the refresh fails, the task is back when a later try succeeds', async () => {
  const { requestAt, errors } = await startSaving();
  const error = new Error('status 500');
  (await requestAt(1)).answer('saved');
  (await requestAt(2)).fail(error);
  await until(() => expect(commits).toEqual(['old', 'old new', 'old']));
  expect([toasts, errors]).toEqual([[error], [error]]);

  (await requestAt(3)).answer('old NEW');
  await until(() => expect(commits.at(-1)).toBe('old NEW'));
});

/** Starts a long job, and has the list refreshed while that runs. */
async function refreshDuringJob(start: (job: () => Promise<void>) => void) {
  const jobs = createBackend();
  function Controls() {
    const add = useInjectedCallback(TasksInjector, 'add');
    const [status, setStatus] = useState('Add');
    // React renders a deferred value after the transitions that it is free to render.
    const deferred = useDeferredValue(status);
    return <button onClick={() => add('new').then(() => setStatus('Added'))}>{deferred}</button>;
  }
  const { click, lines, requestAt } = await showTasks(<Controls />);
  start(async () => void (await jobs.request('export')));
  click(1);
  (await requestAt(1)).answer('saved');
  (await requestAt(2)).answer('old new');
  await until(() => expect(lines()[1]).toBe('Added'));
  return { lines, finishJob: () => jobs.requests[0]!.answer('done') };
}

test('a long job in a plain handler holds no refresh back', async () => {
  const { lines } = await refreshDuringJob((job) => void job());
  await until(() => expect(lines()).toEqual(['old new', 'Added']));
});

test('a long job in an async action holds a refresh back until it is done', async () => {
  const { lines, finishJob } = await refreshDuringJob(startTransition);
  expect(lines()).toEqual(['old', 'Added']);
  finishJob();
  await until(() => expect(lines()).toEqual(['old new', 'Added']));
});
