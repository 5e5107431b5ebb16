// node copies.mjs NAME...: says of each module whether `import` and `require` give the same copy.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const copies = {};
for (const name of process.argv.slice(2)) {
  const [[key, value]] = Object.entries(await import(name));
  copies[name] = require(name)[key] === value ? 1 : 2;
}
console.log(JSON.stringify(copies));
