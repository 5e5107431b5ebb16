import { Injector, Scope, type Lifetime, type Registry } from '@ninelives/api';
import { currentLifetime, DependencyRegistry, invalidate, lazyDep, rcDep } from '@ninelives/core';
import { describe, expect, test, vi } from 'vitest';
import { codeOf, component, isPending, OpenProvider, raise, registry } from './harness.js';
import { reported, screen, thrownBy } from './harness.js';
import { alive, built, disposed, make, makeSlow, type Service } from './ledger.js';

const failure = new Error('failure');
const Org = new Scope<string>('org');
const Project = new Scope<unknown>('project');
const Wizard = new Scope('wizard');
const Tasks = new Injector<{ store: Service }>('tasks');

const delegateOf = <D>(injector: Injector<D>, lifetime: Lifetime) =>
  injector.injectWith(lifetime, (it) => it);

/** Registers a delegate that holds a store of its own, named after the key. */
function registerTasks({ into = registry, create = make, eager = false, scope = Project } = {}) {
  const project = component('project', (open: { key: unknown }) => ({
    store: lazyDep(() => create(`store ${JSON.stringify(open.key)}`)),
  }));
  into.register(Tasks, (_, open) => ({ store: project(open).store() }), { scope, eager });
  return project;
}

describe('openings', () => {
  test('with one name and equal keys share a delegate, and others do not', () => {
    registerTasks();
    const [a, equal, b] = [{ id: 'a' }, { id: 'a' }, { id: 'b' }].map((key) =>
      Project.open(registry, key),
    );
    const reloaded = new Scope<unknown>('project').open(registry, { id: 'a' });
    expect(built()).toEqual([]);
    const first = delegateOf(Tasks, a);
    expect([equal, reloaded, b].map((it) => delegateOf(Tasks, it) === first)).toEqual([
      true,
      true,
      false,
    ]);
    expect(built()).toEqual(['store {"id":"a"}', 'store {"id":"b"}']);
  });

  test('share only inside the same scope', () => {
    registerTasks();
    const inside = (parent: Registry | Lifetime) => delegateOf(Tasks, Project.open(parent, 1));
    const delegates = [
      Org.open(registry, 'x'),
      Org.open(registry, 'x'),
      Org.open(registry, 'y'),
      registry,
      registry.open(),
    ].map(inside);
    expect(delegates.map((delegate) => delegates.indexOf(delegate))).toEqual([0, 0, 2, 3, 3]);
  });

  test('of two scopes with one key do not share', () => {
    registerTasks();
    Org.open(registry, 'a');
    expect(delegateOf(Tasks, Project.open(registry, 'a')).store.name).toBe('store "a"');
  });

  test('with no key are private, and one with the key undefined is BAD_KEY', () => {
    registerTasks({ scope: Wizard as never });
    const [left, right] = [Wizard.open(registry), Wizard.open(registry)];
    expect(delegateOf(Tasks, left)).toBe(delegateOf(Tasks, left.open()));
    expect(delegateOf(Tasks, left)).not.toBe(delegateOf(Tasks, right));
    expect(() => Project.open(registry, undefined)).toThrow(/^BAD_KEY: .*project/);
  });

  test.each([null, 0, '', false])('take the key %o', (key) => {
    registerTasks();
    expect(delegateOf(Tasks, Project.open(registry, key))).toBe(
      delegateOf(Tasks, Project.open(registry, key)),
    );
  });

  test('that fail leave no lifetime open', () => {
    const cyclic: unknown[] = [];
    cyclic.push(cyclic);
    const opened: Lifetime[] = [];
    const parent = { open: () => (opened.push(registry.open()), opened.at(-1)) } as never;
    expect([cyclic, undefined].map((key) => codeOf(() => Project.open(parent, key)))).toEqual([
      'BAD_KEY',
      'BAD_KEY',
    ]);
    expect(opened.map(({ ended }) => ended)).toEqual([true, true]);
  });

  test('work through a hand-written registry, and end with their parent', () => {
    registerTasks();
    const wrapper: Registry = { open: (name) => registry.open(name), load: vi.fn(), keyOf: String };
    const parent = Org.open(wrapper, 'x');
    const opening = Project.open(parent, 1);
    delegateOf(Tasks, opening);
    parent.dispose();
    expect([opening.ended, disposed]).toEqual([true, ['store 1']]);
    expect(codeOf(() => Project.open(parent, 1))).toBe('ENDED');
  });
});

describe('a scoped delegate', () => {
  test('is that of the nearest scope, for descendants too', () => {
    registerTasks();
    const outer = Project.open(registry, 'outer');
    const inner = Project.open(outer, 'inner');
    const names = [Wizard.open(inner).open(), Org.open(outer, 'x')].map(
      (it) => delegateOf(Tasks, it).store.name,
    );
    expect(names).toEqual(['store "inner"', 'store "outer"']);
  });

  test('holds what make read until the last opening goes, at once, and is then made anew', () => {
    registerTasks();
    const [first, second] = [Project.open(registry, 1), Project.open(registry, 1)];
    const old = delegateOf(Tasks, first);
    first.dispose();
    expect(disposed).toEqual([]);
    second.dispose();
    expect(disposed).toEqual(['store 1']);
    expect(delegateOf(Tasks, Project.open(registry, 1))).not.toBe(old);
  });

  test('closes after the injections that used it, and before the scope around it', async () => {
    const Members = new Injector('members');
    const org = component('org', () => lazyDep(() => make('members'))());
    registry.register(Members, () => org(), { scope: Org });
    registerTasks({ create: makeSlow as never });
    const around = Org.open(registry, 'x');
    const opening = Project.open(around, 1);
    opening.onDispose(() => disposed.push('screen'));
    const { store } = delegateOf(Tasks, opening);
    delegateOf(Members, around);
    const closing = around.dispose();
    expect([await isPending(closing), disposed.slice(0, 2)]).toEqual([true, ['screen', 'store 1']]);
    (store as ReturnType<typeof makeSlow>).finish();
    await closing;
    expect(alive()).toEqual([]);
  });

  test('of a scope that is reopened while it closes is new, and stays shared', async () => {
    registerTasks({ create: makeSlow as never });
    const old = Project.open(registry, 1);
    const { store } = delegateOf(Tasks, old);
    const closing = old.dispose();
    const fresh = delegateOf(Tasks, Project.open(registry, 1));
    (store as ReturnType<typeof makeSlow>).finish();
    await closing;
    expect(fresh.store).not.toBe(store);
    expect(delegateOf(Tasks, Project.open(registry, 1))).toBe(fresh);
  });

  test('is all that a scope holds: what its methods read goes with the injection', () => {
    const app = component('app', () => ({ socket: rcDep(() => make('socket')) }));
    const Chat = new Injector<() => unknown>('chat');
    registry.register(Chat, () => () => app().socket(), { scope: Project });
    const child = Project.open(registry, 1).open();
    Chat.injectWith(child, (read) => read());
    child.dispose();
    expect(disposed).toEqual(['socket']);
  });

  test('is made inside its scope, and so may use others, while factories are in none', () => {
    registerTasks();
    const Board = new Injector('board');
    const app = component('app', () => ({
      probe: rcDep((own) => codeOf(() => delegateOf(Tasks, own))),
    }));
    registry.register(
      Board,
      () => [delegateOf(Tasks, currentLifetime()).store.name, app().probe()],
      {
        scope: Project,
      },
    );
    expect(delegateOf(Board, Project.open(registry, 1))).toEqual(['store 1', 'NO_SCOPE']);
  });

  test('is told the key, and those of the scopes around it, which holds nothing', () => {
    const Path = new Injector('path');
    registry.register(Path, (_, { key, outer }) => [outer(Org), outer(Project), key], {
      scope: Project,
    });
    const parent = Project.open(Org.open(Org.open(registry, 'far'), 'near'), 'parent');
    expect(delegateOf(Path, Project.open(parent, 'own'))).toEqual(['near', 'parent', 'own']);
    expect(thrownBy(() => delegateOf(Path, parent)).message).toMatch(/^NO_SCOPE: project/);
  });

  test('shares its scope, as a key, with the other injectors of that scope', () => {
    const draft = component('draft', () => ({}));
    const [Form, Summary] = ['form', 'summary'].map((name) => new Injector(name));
    for (const injector of [Form, Summary])
      registry.register(injector, (_, scope) => draft(scope), { scope: Wizard });
    const [left, right] = [Wizard.open(registry), Wizard.open(registry)];
    expect(delegateOf(Form, left)).toBe(delegateOf(Summary, left));
    expect(delegateOf(Form, left)).not.toBe(delegateOf(Form, right));
  });

  test('may be lazy', async () => {
    registry.registerLazy(
      Tasks,
      async () =>
        (_, { key }) => ({ store: key as never }),
      { scope: Project },
    );
    const opening = Project.open(registry, 1);
    expect(codeOf(() => delegateOf(Tasks, opening))).toBe('NOT_LOADED');
    await registry.load(Tasks);
    expect(delegateOf(Tasks, opening)).toEqual({ store: 1 });
  });

  test('that fails is tried again, and one that needs itself is a CYCLE', () => {
    const makeDelegate = vi
      .fn(() => 'up')
      .mockImplementationOnce(() => delegateOf(Name, currentLifetime()));
    const Name = new Injector<string>('name');
    registry.register(Name, makeDelegate, { scope: Project });
    const opening = Project.open(registry, 1);
    expect([codeOf(() => delegateOf(Name, opening)), delegateOf(Name, opening)]).toEqual([
      'CYCLE',
      'up',
    ]);
  });

  test('goes stale alone, and is made anew in the same scope', () => {
    const project = registerTasks();
    const [a, b] = [Project.open(registry, 'a'), Project.open(registry, 'b')];
    const onStale = vi.fn();
    const user = a.open('screen', { onStale });
    const [old, other] = [delegateOf(Tasks, user), delegateOf(Tasks, b)];
    const Key = new Injector<{ key: unknown }>('key');
    registry.register(Key, (_, scope) => scope, { scope: Project });
    invalidate(project, delegateOf(Key, a));
    expect([
      onStale.mock.calls.length,
      delegateOf(Tasks, a) === old,
      delegateOf(Tasks, b) === other,
    ]).toEqual([1, false, true]);
    user.dispose();
    expect([old.store.open, alive()]).toEqual([false, ['store "b"', 'store "a"']]);
  });
});

test('with no such scope around it, an injection is NO_SCOPE, even with a fallback', () => {
  registerTasks();
  const withFallback = new Injector('tasks', { fallback: () => ({}) });
  for (const lifetime of [registry.open(), Org.open(registry, 'x')]) {
    expect(thrownBy(() => delegateOf(withFallback, lifetime)).message).toMatch(
      /^NO_SCOPE: .*tasks.*project/,
    );
  }
});

test('an injector with no scope has one delegate, which is in no scope', () => {
  registerTasks();
  const Plain = new Injector('plain');
  registry.register(Plain, () => [codeOf(() => delegateOf(Tasks, currentLifetime()))]);
  const delegate = delegateOf(Plain, Project.open(registry, 1));
  expect(delegate).toEqual(['NO_SCOPE']);
  expect(delegateOf(Plain, Project.open(registry, 2))).toBe(delegate);
});

describe('an eager delegate', () => {
  test('is made when its own scope opens, once', () => {
    registerTasks({ eager: true });
    Org.open(registry, 'x');
    expect(built()).toEqual([]);
    Org.open(Project.open(registry, 1), 'x');
    delegateOf(Tasks, Project.open(registry, 1));
    expect(built()).toEqual(['store 1']);
  });

  test('that throws undoes the opening, with the delegates before it', () => {
    registerTasks({ eager: true });
    registry.register(new Injector('broken'), () => raise(failure), {
      scope: Project,
      eager: true,
    });
    expect(thrownBy(() => Project.open(registry, 1))).toBe(failure);
    expect(disposed).toEqual(['store 1']);
  });

  test('is made again when it goes stale, before it lets go', () => {
    const connect = vi.fn(() => make('socket'));
    const user = component('user', () => ({
      cache: lazyDep(() => make('cache')),
      socket: rcDep(connect),
    }));
    const Session = new Injector<ReturnType<typeof user>>('session');
    registry.register(Session, () => (user().cache(), user().socket(), user()), {
      scope: Project,
      eager: true,
    });
    const probe = Project.open(registry, 1).open();
    const { socket } = delegateOf(Session, probe);
    probe.dispose();
    invalidate(socket);
    expect([disposed, alive()]).toEqual([['socket'], ['cache', 'socket']]);

    connect.mockImplementationOnce(() => raise(failure));
    invalidate(socket);
    expect([reported(), alive()]).toEqual([[failure], []]);
  });

  test('is not made again for a scope that has ended meanwhile', () => {
    const project = registerTasks({ eager: true });
    const opening = Project.open(registry, 1);
    screen(() => component('leave', () => void (invalidate(project), opening.dispose()))());
    expect([built(), alive()]).toEqual([['store 1'], []]);
  });

  test("is made for a child's opening, unless the child has its own registration", () => {
    registerTasks({ eager: true });
    Project.open(new DependencyRegistry(undefined, { parent: registry }), 1);
    const shadowing = new DependencyRegistry(new OpenProvider(), { parent: registry });
    registerTasks({ into: shadowing });
    Project.open(shadowing, 2);
    expect(built()).toEqual(['store 1']);
  });
});

describe('across child registries', () => {
  const childOf = () => new DependencyRegistry(new OpenProvider(), { parent: registry });

  test('a scope is shared, and outlives the registry that opened it first', () => {
    registerTasks();
    const [left, right] = [childOf(), childOf()];
    const delegate = delegateOf(Tasks, Project.open(left, 1));
    expect(delegateOf(Tasks, Project.open(right, 1))).toBe(delegate);
    left.dispose();
    expect(disposed).toEqual([]);
    right.dispose();
    expect(disposed).toEqual(['store 1']);
  });

  test("a child's delegate ends with the child, though the scope stays", () => {
    const child = childOf();
    registerTasks({ into: child });
    const outer = Project.open(registry, 1);
    const inner = Project.open(child, 1);
    inner.onDispose(() => disposed.push('screen'));
    delegateOf(Tasks, inner);
    child.dispose();
    expect([outer.ended, disposed]).toEqual([false, ['screen', 'store 1']]);
  });
});

test.each<[string, () => unknown]>([
  ['name', () => new Scope('')],
  ['name', () => new Scope(undefined as never)],
  ['parent', () => Project.open(undefined as never, 1)],
  ['scope', () => registry.register(Tasks, vi.fn(), { scope: undefined as never })],
  ['scope', () => registry.register(Tasks, vi.fn(), { eager: true } as never)],
  ['scope', () => registry.register(Tasks, vi.fn(), { scope: Tasks as never })],
  ['scope', () => registry.registerLazy(Tasks, vi.fn(), { scope: 'project' as never })],
  ['eager', () => registry.registerLazy(Tasks, vi.fn(), { scope: Project, eager: true } as never)],
  ['options', () => registry.register(Tasks, vi.fn(), null as never)],
  ['onStale', () => screen(({ open }) => open('child', { onStale: 1 as never }))],
])('a wrong %s is BAD_ARGUMENT (%#)', (name, work) => {
  expect(thrownBy(work).message).toMatch(new RegExp(`^BAD_ARGUMENT: .*${name}`));
});

test('the end of a stale delegate leaves its successor in place', () => {
  const project = registerTasks();
  const opening = Project.open(registry, 1);
  const user = opening.open();
  delegateOf(Tasks, user);
  invalidate(project);
  const fresh = delegateOf(Tasks, opening);
  user.dispose();
  expect(delegateOf(Tasks, opening)).toBe(fresh);
});

test('a second opening makes no second eager delegate', () => {
  const makeDelegate = vi.fn();
  registry.register(Tasks, makeDelegate, { scope: Project, eager: true });
  Project.open(registry, 1);
  Project.open(registry, 1);
  expect(makeDelegate).toHaveBeenCalledOnce();
});
