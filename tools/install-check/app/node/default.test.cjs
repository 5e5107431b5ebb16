/* global test, expect */
const { JSDOM } = require('jsdom');

const { window } = new JSDOM('', { url: 'http://localhost' });
const { document, navigator, sessionStorage } = window;
Object.assign(globalThis, { window, document, navigator, sessionStorage });
require('../screen-life.js');

test("a screen's life in the default environment", async () => {
  expect(await globalThis.screenLife(require)).toEqual(require('../expected-life.json'));
}, 120_000);
