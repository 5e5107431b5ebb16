import { Injector, Scope, withLifetime } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, lazyDep } from '@ninelives/core';
import { ScopeProvider, useSuspenseInjected } from '@ninelives/react';
import { Suspense } from 'react';
import { createMemoryRouter, Outlet, RouterProvider, useParams } from 'react-router';
import type { LoaderFunctionArgs } from 'react-router';
import { expect, test } from 'vitest';
import { createBackend, mountApp, until } from './support.js';

const { requests, request } = createBackend();
const fetchTasks = (org: string, id: string, signal: AbortSignal) =>
  request(`${org}/${id}`, signal);

const TasksInjector = new Injector<{ tasks(): Promise<string> }>('tasks');
const OrgScope = new Scope<string>('org');
const ProjectScope = new Scope<string>('project');

class AppProvider extends ComponentProvider {
  readonly project = this.componentWrapper(
    ({ org, id }: { org: string; id: string }) => ({
      tasks: lazyDep(({ signal }) => fetchTasks(org, id, signal)),
    }),
    { keepAlive: 60_000 },
  );
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(
  TasksInjector,
  (provider, { key, outer }) => provider.project({ org: outer(OrgScope), id: key }),
  { scope: ProjectScope },
);

function Enter({ scope }: { scope: Scope<string> }) {
  return <ScopeProvider scope={scope} value={useParams()[scope.name]!} children={<Outlet />} />;
}

const tasksLoader = ({ params }: LoaderFunctionArgs) =>
  withLifetime(registry, async (lifetime) => {
    const inProject = ProjectScope.open(OrgScope.open(lifetime, params.org!), params.project!);
    await TasksInjector.injectWith(inProject, (delegate) => delegate.tasks());
  });

function Tasks() {
  return <p>{useSuspenseInjected(TasksInjector, 'tasks')}</p>;
}

const tasks = { index: true, loader: tasksLoader, element: <Tasks /> };
const project = { path: ':project', element: <Enter scope={ProjectScope} />, children: [tasks] };
const org = { path: ':org', element: <Enter scope={OrgScope} />, children: [project] };

test('a screen with no ids gets what its loader fetched, as either part of the address changes', async () => {
  const router = createMemoryRouter([{ path: '/', element: <p>home</p> }, org]);
  const { lines } = mountApp(
    registry,
    <Suspense>
      <RouterProvider router={router} />
    </Suspense>,
  );
  let shown = 'home';
  await until(() => expect(lines()).toEqual([shown]));

  const paths = ['north/site', 'north/app', 'south/app'];
  for (const path of paths) {
    void router.navigate(`/${path}`);
    await until(() => expect(requests.at(-1)?.what).toBe(path));
    expect(router.state.navigation.state).toBe('loading');
    expect(lines()).toEqual([shown]);

    shown = `tasks of ${path}`;
    requests.at(-1)!.answer(shown);
    await until(() => expect(lines()).toEqual([shown]));
  }
  expect(requests.map(({ what }) => what)).toEqual(paths);
});
