// React DOM keeps the timers that it finds when it loads. So the files that put it on the harness's
// clock can share a process, and those that leave it in real time can, but not with each other.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

const ROOT = join(import.meta.dirname, '../..');
const TESTS = join(ROOT, 'packages/react/test');
const CLOCK = join(TESTS, 'support/clock.ts');

/** The test files that import the harness's clock, at any depth. */
export const onHarnessClock = readdirSync(TESTS, { recursive: true, encoding: 'utf8' })
  .map((name) => join(TESTS, name))
  .filter((file) => file.endsWith('.test.tsx') && reachedFrom(file).has(CLOCK))
  .map((file) => relative(ROOT, file).replaceAll(sep, '/'));

function reachedFrom(file) {
  const reached = new Set([file]);
  for (const each of reached) for (const imported of importsOf(each)) reached.add(imported);
  return reached;
}

function importsOf(file) {
  return [...readFileSync(file, 'utf8').matchAll(/(?:from|import) '(\..*)\.js'/g)]
    .flatMap(([, path]) => ['ts', 'tsx'].map((type) => join(dirname(file), `${path}.${type}`)))
    .filter((path) => existsSync(path));
}
