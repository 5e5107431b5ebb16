import { ComponentProvider, DependencyRegistry, lazyDep } from '@ninelives/core';
import { inspect } from '@ninelives/core/inspect';
import { expect, test } from 'vitest';
import { fold } from '../src/diagram/fold.js';

/** Two deps that are in the component, and one that is not. */
function paged() {
  const cursor = lazyDep(() => 0);
  return { data: lazyDep(() => [cursor()]), count: lazyDep(() => cursor()) };
}

class Provider extends ComponentProvider {
  room = this.componentWrapper(() => ({ page: paged(), pins: paged() }));
  feed = this.componentWrapper(() => ({ lists: Array.from({ length: 6 }, paged) }));
  anonymous() {
    return this.componentWrapper(() => ({}));
  }
}

/** Each box of a kind, as its title and how many nodes it stands for. */
function boxesAfter(kind: string, read: (provider: Provider) => unknown) {
  const registry = new DependencyRegistry(new Provider());
  registry.create(read);
  const { nodes } = inspect(registry);
  void registry.dispose();
  const { boxes } = fold(nodes, new Map(nodes.map((node) => [node.id, node])), new Set());
  return boxes
    .filter(({ members }) => members[0].kind === kind)
    .map(({ folded, members }) => `${folded ?? members[0].group} ×${members.length}`)
    .sort();
}

const KEYS = [1, 2, 3, 4, 5];

test('folded components have a row for each declaration, named or not', () => {
  const read = ({ room }) => KEYS.map((key) => [room(key).page.data(), room(key).pins.data()]);
  expect(boxesAfter('lazyDep', read)).toEqual([
    'room.(unnamed) ×5',
    'room.(unnamed) ×5',
    'room.page.data ×5',
    'room.pins.data ×5',
  ]);
});

test('the unnamed deps of one component are not taken for instances of one', () => {
  const boxes = boxesAfter('lazyDep', ({ feed }) => feed().lists.map(({ count }) => count()));
  expect(boxes.filter((box) => box.includes('unnamed'))).toEqual(
    Array(6).fill('feed.(unnamed) ×1'),
  );
});

test('unnamed components fold by their wrapper', () => {
  const read = (provider) =>
    [provider.anonymous(), provider.anonymous()].map((it) => KEYS.map((key) => it(key)));
  expect(boxesAfter('component', read)).toEqual(['(unnamed) ×5', '(unnamed) ×5']);
});
