// Runs one case for one library in this process, and prints the result as JSON.
import { parseArgs } from 'node:util';
import { CASES, oneOf, positive } from './harness/catalog.js';

// Before any library loads.
process.env.NODE_ENV = 'production';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    time: { type: 'string', default: '3000' },
    size: { type: 'string' },
    check: { type: 'boolean' },
    cpu: { type: 'boolean' },
  },
});

const name = oneOf(Object.keys(CASES), positionals[0], 'case');
const spec = CASES[name];
const library = oneOf(spec.libraries, positionals[1] ?? 'ninelives', `library for ${name}`);
const sizes = spec.sizes?.map(String) ?? [];
const size = Number(values.size ? oneOf(sizes, values.size, `size for ${name}`) : sizes.at(-1));
const time = positive(values.time, 'time');
const { check, cpu } = values;

const { run } = await import(`./engines/${spec.engine}.js`);
console.log(JSON.stringify(await run({ name, spec, library, size, time, check, cpu })));
