import { lazyDep, newDep } from '@ninelives/core';
import { describe, expect, test } from 'vitest';
import { component, inject, registry, screen } from './harness.js';

describe('at scale', () => {
  const LENGTH = 20_000;

  /** Builds a chain of components link by link, so that no read nests deeply. */
  function chain(closed: boolean) {
    const link = component('link', (index: number) => {
      const previous = index ? link(index - 1).value() : undefined;
      const value = lazyDep(() => ({ previous: !!previous }), { dispose: () => order.push(index) });
      return { value, last: lazyDep(() => void link(LENGTH - 1)) };
    });
    const order: number[] = [];
    const holder = registry.open();
    const scaffold = registry.open();
    for (let index = 0; index < LENGTH; index++) inject(scaffold, () => link(index).value());
    inject(holder, () => (closed ? link(0).last() : link(LENGTH - 1).value()));
    scaffold.dispose();
    return { holder, order };
  }

  test('a very long chain is released from its head, in order', () => {
    const { holder, order } = chain(false);
    expect(order).toEqual([]);
    holder.dispose();
    expect(order).toEqual(Array.from({ length: LENGTH }, (_, index) => LENGTH - 1 - index));
  }, 60_000);

  test('a very long ring is released', () => {
    const { holder, order } = chain(true);
    expect(order).toEqual([]);
    holder.dispose();
    expect(new Set(order).size).toBe(LENGTH);
    expect(order).toHaveLength(LENGTH);
  }, 60_000);

  test('very deeply nested lifetimes end from the innermost', () => {
    const order: number[] = [];
    const root = registry.open();
    for (let depth = 0, lifetime = root; depth < LENGTH; depth++) {
      lifetime = lifetime.open();
      lifetime.onDispose(() => order.push(depth));
    }
    root.dispose();
    expect(order).toEqual(Array.from({ length: LENGTH }, (_, index) => LENGTH - 1 - index));
  }, 60_000);

  test('one lifetime releases very many values, newest first', () => {
    const order: number[] = [];
    let count = 0;
    const app = component('app', () => ({
      item: newDep(() => count++, { dispose: (index) => order.push(index) }),
    }));
    screen(() => Array.from({ length: 200_000 }, app().item)).dispose();
    expect(order).toHaveLength(200_000);
    expect(order.every((index, at) => index === 199_999 - at)).toBe(true);
  }, 60_000);
});
