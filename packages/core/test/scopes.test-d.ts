import { Injector, Scope, type OwnedLifetime } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, invalidate, keyedDep } from '@ninelives/core';
import { lazyDep, rcDep, type OpenScope } from '@ninelives/core';
import { expectTypeOf, test } from 'vitest';

class Provider extends ComponentProvider {
  project = this.componentWrapper((key: { org: number; id: string }) => ({
    tasks: lazyDep(() => [key.id]),
    avatar: keyedDep((user: number) => rcDep(() => user)),
  }));
  wizard = this.componentWrapper((scope: OpenScope<void>) => ({
    tasks: lazyDep(() => [`${scope.key}`]),
  }));
}

const provider = new Provider();
const registry = new DependencyRegistry(provider);
const OrgScope = new Scope<number>('org');
const ProjectScope = new Scope<string>('project');
const WizardScope = new Scope('wizard');
const Tasks = new Injector<{ tasks(): string[] }>('tasks');

test('register infers the key, and a component serves as a delegate', () => {
  registry.register(
    Tasks,
    (given, { key, outer }) => {
      expectTypeOf(given).toEqualTypeOf<Provider>();
      expectTypeOf(key).toEqualTypeOf<string>();
      expectTypeOf(outer(OrgScope)).toEqualTypeOf<number>();
      return given.project({ org: outer(OrgScope), id: key });
    },
    { scope: ProjectScope, eager: true },
  );
  registry.register(Tasks, (given, scope) => given.wizard(scope), { scope: WizardScope });
  registry.registerLazy(
    Tasks,
    async () =>
      (_, { key }) => ({ tasks: () => [key] }),
    { scope: ProjectScope },
  );
});

test('register infers the delegate', () => {
  const Search = new Injector<{ find(text: string): number }>('search');
  registry.register(Search, () => ({ find: (text) => text.length }), { scope: ProjectScope });
  // @ts-expect-error A method is missing.
  registry.register(Search, (given, scope) => given.wizard(scope), { scope: WizardScope });
});

test('a make that wants another key, or a scope that it is not given, is refused', () => {
  const make = (_: Provider, { key }: OpenScope<string>) => ({ tasks: () => [key] });
  // @ts-expect-error The key is a number.
  registry.register(Tasks, make, { scope: OrgScope });
  // @ts-expect-error It has no scope.
  registry.register(Tasks, make);
  // @ts-expect-error Nor has it here, where nothing is inferred.
  registry.register<{ tasks(): string[] }>(Tasks, make);
  // @ts-expect-error Only a scope's delegate can be eager.
  registry.register(Tasks, () => ({ tasks: () => [] }), { eager: true });
  // @ts-expect-error A chunk cannot be.
  registry.registerLazy(Tasks, async () => make, { scope: ProjectScope, eager: true });
});

test('open takes the key of its scope', () => {
  expectTypeOf(ProjectScope.open(registry, 'a')).toEqualTypeOf<OwnedLifetime>();
  WizardScope.open(registry.open());
  // @ts-expect-error The key is missing.
  ProjectScope.open(registry);
  // @ts-expect-error The key is of the wrong type.
  ProjectScope.open(registry, 1);
  // @ts-expect-error The key may be undefined.
  ProjectScope.open(registry, 'a' as string | undefined);
  expectTypeOf(ProjectScope).not.toExtend<Scope<string | number>>();
});

test('invalidate takes the key of its target', () => {
  const project = provider.project({ org: 1, id: 'a' });
  invalidate(project.tasks);
  invalidate(project.avatar);
  invalidate(project.avatar, 1);
  invalidate(provider.project);
  invalidate(provider.project, { org: 1, id: 'a' });
  rcDep((lifetime) => invalidate(lifetime));
  // @ts-expect-error The key is of the wrong type.
  invalidate(project.avatar, 'a');
  // @ts-expect-error A value is no dep.
  invalidate(project.tasks());
});
