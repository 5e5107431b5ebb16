import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry } from '@ninelives/core';
import { currentLifetime, lazyDep, refresh } from '@ninelives/core';
import { useSuspenseInjected } from '@ninelives/react';
import { Suspense } from 'react';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createBackend, mountApp, until } from './support.js';

const { requests, request: fetchTasks, requestAt } = createBackend();

const TasksInjector = new Injector<{ list(id: string): Promise<string> }>('tasks');

class AppProvider extends ComponentProvider {
  readonly project = this.componentWrapper((id: string) => {
    const tasks = lazyDep(({ signal }) => fetchTasks(id, signal));
    const { signal, onDispose } = currentLifetime();
    window.addEventListener('focus', () => refresh(tasks), { signal });
    const timer = setInterval(() => refresh(tasks), 60_000);
    onDispose(() => clearInterval(timer));
    return { tasks };
  });
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(TasksInjector, (provider) => ({ list: (id) => provider.project(id).tasks() }));

function Tasks() {
  return <p>{useSuspenseInjected(TasksInjector, 'list', 'a')}</p>;
}

test('the list is renewed each minute and at focus, for as long as it is shown', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const focus = () => window.dispatchEvent(new Event('focus'));
  const { render, lines, shown } = mountApp(
    registry,
    <Suspense fallback={<p>loading</p>}>
      <Tasks />
    </Suspense>,
  );
  async function answer(index: number, text: string) {
    (await requestAt(index)).answer(text);
    await until(() => expect(lines()).toEqual([text]));
    expect(requests).toHaveLength(index + 1);
  }
  await answer(0, 'first');
  shown.length = 0;

  vi.advanceTimersByTime(60_000);
  await answer(1, 'polled');
  focus();
  await answer(2, 'focused');
  expect(shown).toEqual(['polled', 'focused']);

  render(null);
  await until(() => expect(vi.getTimerCount()).toBe(0));
  focus();
  expect(requests).toHaveLength(3);
});
