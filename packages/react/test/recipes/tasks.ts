// The wiring that the tests of saving share, with a server that they answer by hand.
import { Injector, Scope } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, lazyDep, refresh } from '@ninelives/core';
import { createBackend } from './support.js';

export const ProjectScope = new Scope<string>('project');
export const TasksInjector = new Injector<{
  list(): Promise<string[]>;
  add(text: string): Promise<void>;
}>('tasks');

export function createTasks() {
  const { requests, request, requestAt } = createBackend();
  const postTask = (id: string, text: string) => request(`add ${text} to ${id}`);

  class AppProvider extends ComponentProvider {
    readonly project = this.componentWrapper(
      (id: string) => ({
        tasks: lazyDep(async ({ signal }) => (await request(`list ${id}`, signal)).split(' ')),
      }),
      { keepAlive: Infinity },
    );
  }

  const errors: unknown[] = [];
  const onError = (error: unknown) => errors.push(error);
  const registry = new DependencyRegistry(new AppProvider(), { onError });
  registry.register(
    TasksInjector,
    (provider, { key: id }) => ({
      list: () => provider.project(id).tasks(),
      async add(text) {
        const { tasks } = provider.project(id);
        await postTask(id, text);
        await refresh(tasks);
      },
    }),
    { scope: ProjectScope },
  );
  return { registry, errors, requests, requestAt };
}
