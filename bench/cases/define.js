import assert from 'node:assert/strict';
import { Item, items } from '../services/item.js';

// Property keys are interned, as the string literals of an app would be.
const NAMES = Object.keys(
  Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`dep${index}`])),
);
const READ = Array.from({ length: 10 }, (_, index) => 100 * index + 50);

export function prepare(library) {
  return {
    operation() {
      const get = library.define(NAMES);
      return { get, values: READ.map((index) => get(index)) };
    },
    verify(results, count) {
      assert.equal(items.built, READ.length * count);
      for (const { get, values } of results.map(({ value }) => value)) {
        READ.forEach((index, at) => assert.equal(get(index), values[at]));
        NAMES.forEach((_, index) => assert.deepEqual(get(index), new Item(index)));
      }
    },
  };
}
