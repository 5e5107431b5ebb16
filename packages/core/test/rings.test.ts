import { lazyDep, newDep, rcDep } from '@ninelives/core';
import { describe, expect, test } from 'vitest';
import { component, inject, isPending, registry, screen } from './harness.js';
import { alive, built, disposed, make, makeSlow } from './ledger.js';

describe('two components whose lazyDeps read each other', () => {
  function ring() {
    const app = component('app', () => ({ socket: rcDep(() => make('socket')) }));
    const side = component('side', (name: string) => ({
      own: lazyDep(() => make(name, app().socket())),
      link: lazyDep(() => make(`${name} link`, side(name === 'a' ? 'b' : 'a').own())),
    }));
    const a = screen(() => side('a').link());
    const b = screen(() => side('b').link());
    return { app, side, a, b };
  }

  test.each([
    ['a', 'b'],
    ['b', 'a'],
  ] as const)('stay after %s is left, and end after %s', (first, last) => {
    const screens = ring();
    screens[first].dispose();
    expect(disposed).toEqual([]);
    screens[last].dispose();
    expect(disposed).toEqual(['b link', 'a', 'a link', 'b', 'socket']);
  });

  test('leave alone what is also held from outside', () => {
    const { app, a, b } = ring();
    screen(() => app().socket());
    a.dispose();
    b.dispose();
    expect(alive()).toEqual(['socket']);
  });

  test('keep what only they hold after its other holder has left', () => {
    const { app, a } = ring();
    screen(() => app().socket()).dispose();
    a.dispose();
    expect(disposed).toEqual([]);
  });

  test('can be handed from holder to holder, and are built anew after their end', () => {
    const { side, a, b } = ring();
    a.dispose();
    let holder: { dispose(): unknown } = b;
    for (const name of 'abba') {
      const next = screen(() => side(name));
      holder.dispose();
      holder = next;
    }
    expect(disposed).toEqual([]);
    holder.dispose();
    screen(() => side('a').own());
    expect(alive()).toEqual(['socket', 'a']);
  });
});

describe('objects joined by wire', () => {
  const pair = (makeChild = make) =>
    component('app', () => {
      const parent = rcDep(() => make('parent', child()));
      const child = rcDep(() => makeChild('child', socket()), { wire: () => void parent() });
      const socket = rcDep(() => make('socket'));
      return { parent, child };
    });

  test('are kept by a hold on either', () => {
    const app = pair();
    const first = screen(() => app().parent());
    const second = screen(() => app().child());
    first.dispose();
    expect(alive()).toEqual(['socket', 'child', 'parent']);
    second.dispose();
    expect(alive()).toEqual([]);
  });

  test.each(['parent', 'child'] as const)(
    'end while their component lives on, the newer first, when entered at the %s',
    (entry) => {
      const app = pair();
      registry.create(() => app());
      screen(() => app()[entry]()).dispose();
      expect(disposed).toEqual(['parent', 'child', 'socket']);
    },
  );

  test('end in order with the registry', () => {
    const app = pair();
    registry.create(() => app().child());
    registry.dispose();
    expect(disposed).toEqual(['parent', 'child', 'socket']);
  });

  test('finish closing before what they use', async () => {
    const app = pair(makeSlow as never);
    const { value, dispose } = screen(() => app().child() as never as ReturnType<typeof makeSlow>);
    const closing = dispose();
    expect(await isPending(closing)).toBe(true);
    expect(disposed).toEqual(['parent', 'child']);
    value.finish();
    await closing;
    expect(disposed).toEqual(['parent', 'child', 'socket']);
  });
});

test('a dep that wires itself ends with its last holder', () => {
  const app = component('app', () => {
    const loop = rcDep(() => make('loop'), { wire: () => void loop() });
    return { loop };
  });
  registry.create(() => app());
  screen(() => app().loop()).dispose();
  expect(disposed).toEqual(['loop']);
});

test('an older value that wires a newer one, in no ring, still closes before it', () => {
  const app = component('app', () => {
    const newer = rcDep(() => make('newer'));
    const older = rcDep(() => make('older'), { wire: (value) => void value.uses.push(newer()) });
    return { older };
  });
  screen(() => app().older()).dispose();
  expect(disposed).toEqual(['older', 'newer']);
});

test('a ring that another ring holds ends with that one, and not before', () => {
  const pair = component('pair', (name: string) => {
    const a = rcDep(() => make(`${name} a`, ...(name === 'upper' ? [pair('lower').a()] : [])), {
      wire: () => void b(),
    });
    const b = rcDep(() => make(`${name} b`, a()));
    return { a };
  });
  const lower = screen(() => pair('lower').a());
  const upper = screen(() => pair('upper').a());
  lower.dispose();
  expect(disposed).toEqual([]);
  upper.dispose();
  expect(disposed).toEqual(['upper b', 'upper a', 'lower b', 'lower a']);
});

test('components that all read each other end when the last outside hold goes', () => {
  const names = [...'abcde'];
  const node = component('node', (name: string) => ({
    value: lazyDep(() => (names.forEach((other) => node(other)), make(name))),
  }));
  const screens = names.map((name) => screen(() => node(name).value()));
  for (const index of [2, 0, 4, 1]) screens[index].dispose();
  expect(alive()).toEqual(names);
  screens[3].dispose();
  expect(disposed).toEqual([...'edcba']);
});

test('a ring whose last holder leaves while it is being joined ends all the same', () => {
  const lifetime = registry.open();
  const app = component('app', () => {
    const a = rcDep(() => make('a'), { wire: () => void b() });
    const b = rcDep(() => {
      const used = a();
      lifetime.dispose();
      return make('b', used);
    });
    return { a };
  });
  try {
    inject(lifetime, () => app().a());
  } catch (error) {
    expect(error).toMatchObject({ code: 'ENDED' });
  }
  expect(disposed).toEqual(['b', 'a']);
});

test('a lifetime that a dep opens does not keep that dep alive by reading it', () => {
  const app = component('app', () => ({
    worker: rcDep((lifetime) => Object.assign(make('worker'), { job: lifetime.open() })),
  }));
  const { value, dispose } = screen(() => app().worker());
  inject(value.job, () => app().worker());
  dispose();
  expect(value.job.ended).toBe(true);
  expect([built(), disposed]).toEqual([['worker'], ['worker']]);
});

test('a disposer may read a dep whose build has just let go of the ring that it is in', () => {
  const lifetime = registry.open();
  let leave = true;
  const app = component('app', () => {
    const dispose = () => void (leave && ((leave = false), screen(model)));
    const owner = rcDep((own) => ({ own }), { dispose });
    const model = newDep(() => {
      if (leave) void (owner(), lifetime.dispose());
      return make('model');
    });
    return { owner, model };
  });
  const { owner, model } = registry.create(() => app());
  inject(lifetime, owner).own.run(model);
  expect(built()).toEqual(['model', 'model']);
});
