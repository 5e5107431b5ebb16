// Shapes of graph in which a step could cost as much as the graph is large. Ninelives only.
import assert from 'node:assert/strict';
import { Injector, Scope } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, invalidate } from '@ninelives/core';
import { keyedDep, lazyDep, rcDep } from '@ninelives/core';

class Provider extends ComponentProvider {
  declare(build) {
    return this.componentWrapper(build);
  }
}

/** A registry, and a count of its things that are open. */
function app() {
  const provider = new Provider();
  const registry = new DependencyRegistry(provider);
  const things = { open: 0 };
  return {
    registry,
    things,
    component: (build) => provider.declare(build),
    thing: (kind, make = () => ({})) =>
      kind(() => (things.open++, make()), { dispose: () => void things.open-- }),
    screen(read, options) {
      const lifetime = registry.open(undefined, options);
      lifetime.run(read);
      return lifetime;
    },
  };
}

const range = (length) => Array.from({ length }, (_, index) => index);

/** Keeps two screens open. An operation opens a third, and closes the oldest. */
function inTurn({ screen, things }, read, expected) {
  const open = [screen(() => read(-2)), screen(() => read(-1))];
  return {
    operation(turn) {
      open.push(screen(() => read(turn)));
      open.shift().dispose();
    },
    verify() {
      assert.equal(things.open, expected);
      for (const lifetime of open) lifetime.dispose();
      assert.equal(things.open, 0);
    },
  };
}

export function rows(size) {
  const { component, thing, ...rest } = app();
  const table = component(() => {
    const document = keyedDep(() => thing(rcDep));
    const store = thing(rcDep, () => range(size).map(document));
    return { row: keyedDep(() => thing(rcDep, () => [store()])) };
  });
  return inTurn(rest, (id) => table().row(id), size + 3);
}

export function panels(size) {
  const { component, thing, ...rest } = app();
  const library = component(() => range(size).map(() => thing(lazyDep)));
  let deps;
  const panel = component(() => {
    deps = library();
    return { model: thing(rcDep) };
  });
  const timed = inTurn(rest, (id) => panel(id).model(), size + 2);
  for (const build of deps) build();
  return timed;
}

export function chain(size) {
  const { component, thing, screen, things } = app();
  const links = component(() => {
    const link = keyedDep((at) => thing(rcDep, () => at && [link(at - 1)]));
    return link;
  });
  let holder;
  return {
    operation() {
      for (let at = 0; at < size; at++) {
        const previous = holder;
        holder = screen(() => links()(at));
        previous?.dispose();
      }
    },
    verify() {
      assert.equal(things.open, size);
      holder.dispose();
      assert.equal(things.open, 0);
    },
  };
}

export function shuffle(size) {
  const { component, screen } = app();
  const closed = [];
  const items = component(() =>
    keyedDep((at) => rcDep(() => at, { dispose: () => closed.push(at) })),
  );
  const maker = screen(() => range(size).forEach(items()));
  // A prime that divides no size, so this visits each once.
  const holder = screen(() => range(size).forEach((at) => items()((at * 7919) % size)));
  maker.dispose();
  return {
    operation: () => holder.dispose(),
    verify: () => assert.deepEqual(closed, range(size).reverse()),
  };
}

export function invalidation(size) {
  const { component, thing, screen, things } = app();
  const shared = component(() => ({ http: thing(lazyDep) }));
  const room = component(() => {
    const { http } = shared();
    const repo = thing(rcDep, () => [http()]);
    return { model: thing(rcDep, () => [repo()]) };
  });
  let mounts = 0;
  function mount(id) {
    mounts++;
    const onStale = () => (mount(id), lifetime.dispose());
    const lifetime = screen(() => room(id).model(), { onStale });
  }
  range(size).forEach(mount);
  return {
    operation: (turn) => invalidate(room, turn % 1000),
    verify: (_, count) => assert.deepEqual([mounts, things.open], [size + count, 2 * size + 1]),
  };
}

export function scopes(size) {
  const { registry } = app();
  const [Project, Tasks] = [new Scope('project'), new Injector('tasks')];
  registry.register(Tasks, (_, { key }) => ({ key }), { scope: Project, eager: true });
  for (const id of range(size)) Project.open(registry, id);
  return {
    operation(turn) {
      const opening = Project.open(registry, turn % 10);
      const key = Tasks.injectWith(opening, (tasks) => tasks.key);
      opening.dispose();
      return key;
    },
    verify(results) {
      for (const { turn, value } of results) assert.equal(value, turn % 10);
    },
  };
}
