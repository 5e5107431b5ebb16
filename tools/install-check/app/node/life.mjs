// node life.mjs import|require|mixed
import { createRequire } from 'node:module';
import { JSDOM } from 'jsdom';
import '../screen-life.js';

const { window } = new JSDOM('', { url: 'http://localhost' });
for (const name of ['window', 'document', 'navigator', 'sessionStorage']) {
  if (!(name in globalThis)) globalThis[name] = window[name];
}

const require = createRequire(import.meta.url);
const loaders = {
  import: (name) => import(name),
  require,
  mixed: (name) => (/\/(core|devtools)$/.test(name) ? import(name) : require(name)),
};

console.log(JSON.stringify(await globalThis.screenLife(loaders[process.argv[2]])));
