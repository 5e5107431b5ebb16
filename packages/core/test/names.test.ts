import { invalidate, keyedDep, lazyDep, rcDep } from '@ninelives/core';
import { inspect } from '@ninelives/core/inspect';
import { expect, test, vi } from 'vitest';
import { component, registry, screen, thrownBy } from './harness.js';

const depNames = () =>
  inspect(registry)
    .nodes.filter(({ kind }) => kind.endsWith('Dep'))
    .map(({ name }) => name)
    .sort();

/** The name of an rcDep in a component that `place` makes around it. */
function nameIn(place) {
  let dep;
  const app = component('app', () => place((dep = rcDep(() => 1))));
  screen(() => app());
  return thrownBy(dep).path![0];
}

test.each([
  ['app.page.data', (data) => ({ page: { data } })],
  ['app.admin.page.data', (data) => ({ admin: { page: { data } } })],
  ['app.panes.1.data', (data) => ({ panes: [null, { data }] })],
  ['app.direct', (data) => ({ page: { data }, direct: data })],
  ['app.near.data', (data) => ({ far: { page: { data } }, near: { data } })],
  [
    'app.(unnamed)',
    (data) => ({
      service: new (class {
        data = data;
      })(),
    }),
  ],
  ['app.a.b.c.data', (data) => ({ a: { b: { c: { data } } } })],
  ['app.(unnamed)', (data) => ({ a: { b: { c: { d: { data } } } } })],
  ['app.(unnamed)', () => undefined],
])('a dep is named by where it sits: %s', (name, place) => {
  expect(nameIn(place)).toBe(name);
});

test('a name is found beside cycles, much data and proxies that refuse, and no getter runs', () => {
  const get = vi.fn();
  const loop = Object.defineProperty({ self: {} }, 'total', { get, enumerable: true });
  loop.self = loop;
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  const strict = new Proxy({}, { ownKeys: () => expect.unreachable() });
  const rows = Array.from({ length: 100_000 }, (_, id) => ({ id }));
  const others = { loop, rows, revoked: revoked.proxy, strict };
  expect(nameIn((data) => ({ ...others, page: { data } }))).toBe('app.page.data');
  expect(get).not.toHaveBeenCalled();
});

test("inspection tells apart the deps of one helper, a keyedDep's too", () => {
  const paged = () => ({ data: lazyDep(() => []), row: keyedDep((id) => rcDep(() => id)) });
  const room = component('room', () => ({ page: paged(), pins: paged() }));
  screen(() => [room('a').page.data(), room('a').pins.data(), room('a').pins.row(7)]);
  expect(depNames()).toEqual([
    'room("a").page.data',
    'room("a").pins.data',
    'room("a").pins.row(7)',
  ]);
});

test("a stale component's nested dep stands for the heir in its place, whatever their order", () => {
  let builds = 0;
  const paged = () => ({ data: lazyDep(() => ({})) });
  const app = component('app', () =>
    builds++ === 0 ? { page: paged(), pins: paged() } : { pins: paged(), page: paged() },
  );
  const old = screen(() => app()).value;
  invalidate(app);
  const read = () => screen(() => [app().page.data(), app().pins.data()]).value;
  const [page, pins] = read();
  invalidate(old.page.data);
  expect(read().map((value) => [page, pins].includes(value))).toEqual([false, true]);
});
