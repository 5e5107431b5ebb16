// What a binding may ask of an opened lifetime.
import { Injector, Scope } from '@ninelives/api';
import { DependencyRegistry, invalidate, keyedDep, lazyDep, newDep, rcDep } from '@ninelives/core';
import { describe, expect, test, vi } from 'vitest';
import { codeOf, component, registry, screen } from './harness.js';
import { alive, disposed, make } from './ledger.js';

const Org = new Scope<string>('org');
const Wizard = new Scope('wizard');
const Draft = new Injector('draft');
const use = (lifetime) => Draft.injectWith(lifetime, (delegate) => delegate);

const holdSame = (a, b) => a.seam().holdsSameAs(b.seam());

function joining(opening, from = registry) {
  const lifetime = from.open();
  lifetime.seam().joinScope(opening.seam().scope);
  return lifetime;
}

test("scopeNameOf gives an injector's scope, as the lifetime's registry sees it", () => {
  const [Lazy, Plain, Missing] = ['lazy', 'plain', 'missing'].map((name) => new Injector(name));
  registry.register(Draft, vi.fn(), { scope: Wizard }).registerLazy(Lazy, vi.fn(), { scope: Org });
  const child = new DependencyRegistry(undefined, { parent: registry.register(Plain, vi.fn()) });
  const names = (from) =>
    [Draft, Lazy, Plain, Missing].map((it) => from.open().seam().registry.scopeNameOf(it));
  expect(names(child)).toEqual(['wizard', 'org', undefined, undefined]);
  expect(names(child.register(Draft, vi.fn()))[0]).toBe(undefined);
});

describe('a lifetime that joins a scope', () => {
  test('keeps it, and those around it, when the openings have gone', () => {
    const org = component('org', (id: string) => lazyDep(() => make(id))());
    registry.register(Draft, (_, { key }) => org(key), { scope: Org });
    const around = Org.open(registry, 'x');
    const opening = Wizard.open(around);
    const { scope } = opening.seam();
    const lifetime = joining(opening);
    use(around);
    around.dispose();
    expect([use(lifetime).name, scope.ended, alive()]).toEqual(['x', false, ['x']]);
    lifetime.dispose();
    expect([scope.ended, disposed]).toEqual([true, ['x']]);
    expect(() => joining(opening)).toThrow(/^ENDED: scope wizard/);
  });

  test('of an unrelated registry is in its like, with the same keys and privacy', async () => {
    await using other = new DependencyRegistry();
    other.register(Draft, (_, { outer }) => [outer(Org)], { scope: Wizard });
    const around = Org.open(registry, 'x');
    const [left, right] = [Wizard.open(around), Wizard.open(around)];
    const first = use(joining(left, other));
    expect(first).toEqual(['x']);
    expect([left, right].map((it) => use(joining(it, other)) === first)).toEqual([true, false]);
    expect(joining(around, other).seam().scope).toBe(Org.open(other, 'x').seam().scope);
    left.dispose();
    expect(codeOf(() => joining(left, other))).toBe('ENDED');
  });
});

test('holdsSameAs tells a retry of the same reads from other reads', () => {
  const room = component('room', () => ({
    socket: rcDep(() => 1),
    repo: rcDep(() => 2),
    model: newDep(() => make('model')),
    form: newDep(() => make('form')),
    row: keyedDep((id: number) => newDep(() => make(`row ${id}`))),
  }));
  const [a, b] = screen(() => [room('a'), room('b')]).value;
  const selects = [
    a.socket,
    a.repo,
    a.model,
    a.form,
    b.model,
    () => a.row(1),
    () => a.row(2),
    () => [a.socket(), a.repo()],
  ];
  const lifetimes = selects.map((select) => screen(select).lifetime);
  selects.forEach((select, at) => {
    const retry = screen(select).lifetime;
    expect(lifetimes.map((other) => holdSame(retry, other))).toEqual(
      selects.map((_, i) => i === at),
    );
  });
});

test('holdsSameAs tells an instance from its successor, and a newDep from a scope', () => {
  const { socket, model } = screen(() =>
    component('app', () => ({ socket: rcDep(() => 1), model: newDep(() => make('model')) }))(),
  ).value;
  const old = screen(socket).lifetime;
  invalidate(socket);
  expect(holdSame(screen(socket).lifetime, old)).toBe(false);
  const own = registry.open();
  own.run(model);
  expect(holdSame(own, Wizard.open(registry))).toBe(false);
});
