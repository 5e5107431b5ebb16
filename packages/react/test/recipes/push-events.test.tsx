import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry } from '@ninelives/core';
import { currentLifetime, evict, lazyDep, refresh } from '@ninelives/core';
import { inspect } from '@ninelives/core/inspect';
import { useSuspenseInjected } from '@ninelives/react';
import { Suspense } from 'react';
import { expect, test } from 'vitest';
import { createBackend, mountApp, until } from './support.js';

const { requests, request: fetchTasks, requestAt } = createBackend();
const listeners = new Map<string, () => void>();
const events = {
  subscribe(id: string, listener: () => void) {
    listeners.set(id, listener);
    return () => void listeners.delete(id);
  },
  emit: (id: string) => void listeners.get(id)!(),
};

const TasksInjector = new Injector<{ list(id: string): Promise<string> }>('tasks');

class AppProvider extends ComponentProvider {
  readonly project = this.componentWrapper(
    (id: string) => {
      const tasks = lazyDep(({ signal }) => fetchTasks(id, signal));
      currentLifetime().onDispose(events.subscribe(id, () => refresh(tasks)));
      return { tasks };
    },
    { keepAlive: Infinity },
  );
}

function Tasks() {
  return <p>{useSuspenseInjected(TasksInjector, 'list', 'a')}</p>;
}

const twoScreens = (
  <Suspense fallback={<p>loading</p>}>
    <Tasks />
    <Tasks />
    <input />
  </Suspense>
);

async function showTasks() {
  requests.length = 0;
  const errors: unknown[] = [];
  const provider = new AppProvider();
  const registry = new DependencyRegistry(provider, { onError: (error) => errors.push(error) });
  registry.register(TasksInjector, () => ({ list: (id) => provider.project(id).tasks() }));
  const app = mountApp(registry, twoScreens);
  const expectTasks = (text: string) => until(() => expect(app.lines()).toEqual([text, text, '']));

  (await requestAt(0)).answer('first');
  await expectTasks('first');
  app.shown.length = 0;
  return { ...app, registry, provider, errors, expectTasks };
}

test('events that come faster than the answers abort nothing, and each answer shows', async () => {
  const { shown, errors, expectTasks } = await showTasks();
  events.emit('a');
  for (const [index, text] of ['second', 'third', 'fourth'].entries()) {
    const request = await requestAt(index + 1);
    for (let count = 0; count < 5; count++) events.emit('a');
    expect(requests).toHaveLength(index + 2);
    expect(request.signal!.aborted).toBe(false);
    request.answer(text);
    await expectTasks(text);
  }

  (await requestAt(4)).answer('last');
  await expectTasks('last');
  expect(requests).toHaveLength(5);
  expect(shown).not.toContain('loading');
  expect(errors).toEqual([]);
});

test('a refresh that fails leaves the list and a draft alone, and is tried again', async () => {
  const { shown, errors, expectTasks } = await showTasks();
  document.querySelector('input')!.value = 'half a comment';
  const error = new Error('status 500');
  events.emit('a');
  (await requestAt(1)).fail(error);

  const retry = await requestAt(2);
  expect(errors).toEqual([error]);
  expect(shown).toEqual([]);
  retry.answer('second');
  await expectTasks('second');
  expect(document.querySelector('input')!.value).toBe('half a comment');
});

test('an idle project loads nothing until its next visit, and unsubscribes at its end', async () => {
  const { render, shown, registry, provider, expectTasks } = await showTasks();
  const project = () => inspect(registry).nodes.find(({ kind }) => kind === 'component');
  render(null);
  await until(() => expect(project()?.state).toBe('idle'));
  events.emit('a');
  expect(requests).toHaveLength(1);

  render(twoScreens);
  (await requestAt(1)).answer('second');
  await expectTasks('second');
  expect(shown).not.toContain('first');

  render(null);
  evict(provider.project);
  await until(() => expect(listeners.size).toBe(0));
});
