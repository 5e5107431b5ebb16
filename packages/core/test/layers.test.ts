import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { describe, expect, test } from 'vitest';

/** The folders of each package from the bottom up, as docs/architecture.md lists them. */
const LAYERS = {
  core: [
    ...['values', 'development', 'basics', 'graph', 'lifetimes', 'deps', 'components'],
    ...['registry', 'features', 'outdating', 'exclusive', 'inspect'],
  ],
  react: ['basics', 'requests', 'development', 'calls', 'waiting', 'holding', 'loading', 'state'],
  devtools: ['wording', 'readings', 'diagram', 'layout', 'graph', 'sidebar', 'panel'],
};

/** The files that may lie on top of the folders. */
const PUBLIC = /^(index|production|use-[\w-]+|[\w]+-provider)\.ts$/;

/** The files of a package's source, each with those that it imports, if only for a type. */
function importsIn(name: string) {
  const source = new URL(`../../${name}/src/`, import.meta.url);
  const files = readdirSync(source, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => file.replaceAll('\\', '/'));
  const importsOf = (file: string) =>
    Array.from(
      readFileSync(new URL(file, source), 'utf8').matchAll(/from '(\.[^']*)\.js'/g),
      ([, path]) =>
        files.find((other) => other.replace(/\.tsx?$/, '') === posix.join(file, '..', path))!,
    );
  return new Map(files.map((file) => [file, importsOf(file)]));
}

describe.each(Object.entries(LAYERS))('in %s', (name, layers) => {
  const layerOf = (file: string) =>
    PUBLIC.test(file) ? layers.length : layers.indexOf(file.split('/')[0]);

  test('each file is in a layer, or is a public one', () => {
    expect([...importsIn(name).keys()].filter((file) => layerOf(file) < 0)).toEqual([]);
  });

  test('no file imports from a layer above its own', () => {
    const imports = [...importsIn(name)].flatMap(([file, all]) => all.map((to) => [file, to]));
    expect(imports.length).toBeGreaterThan(name === 'core' ? 100 : 40);
    expect(imports.filter(([from, to]) => layerOf(to) > layerOf(from))).toEqual([]);
  });
});

test('the graph imports nothing but itself', () => {
  const imported = [...importsIn('core')].flatMap(([file, all]) =>
    file.startsWith('graph/') ? all : [],
  );
  expect(new Set(imported.map((file) => posix.dirname(file)))).toEqual(new Set(['graph']));
});

test.each(['api', ...Object.keys(LAYERS)])('the imports of %s form no circle', (name) => {
  const left = importsIn(name);
  expect(left.size).toBeGreaterThan(1);
  for (let before = Infinity; left.size < before;) {
    before = left.size;
    for (const [file, all] of left) if (!all.some((other) => left.has(other))) left.delete(file);
  }
  expect([...left.keys()]).toEqual([]);
});
