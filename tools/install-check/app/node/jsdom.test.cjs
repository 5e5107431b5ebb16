/** @jest-environment jsdom */
/* global test, expect */
require('../screen-life.js');

test("a screen's life in the jsdom environment", async () => {
  expect(await globalThis.screenLife(require)).toEqual(require('../expected-life.json'));
}, 120_000);
