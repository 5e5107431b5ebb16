import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { expect } from '@playwright/test';
import { test } from './fixtures.ts';
import { checkout } from './shell.ts';
import { ALL_ENTRIES, type Way } from './ways.ts';

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

const packagesOf = (way: Way) =>
  way.name === 'git'
    ? ['ninelives']
    : ALL_ENTRIES.filter((entry) => !entry.includes('/')).map((entry) => way.prefix + entry);

test('each package is there once, and came from no registry', ({ app, way }) => {
  const { packages } = JSON.parse(read(app, 'package-lock.json'));
  const ours = Object.keys(packages).filter((path) => /ninelives(\/[\w-]+)?$/.test(path));
  expect(ours.sort()).toEqual(
    packagesOf(way)
      .map((name) => `node_modules/${name}`)
      .sort(),
  );
  for (const path of ours) expect(packages[path].resolved).toMatch(/^(git\+)?file:/);
});

test('each package has its build, a README and the licence, and no more', ({ app, way }) => {
  for (const name of packagesOf(way)) {
    const folder = join(app, 'node_modules', name);
    const files = readdirSync(folder).filter((file) => file !== 'node_modules');
    expect.soft(files.sort(), name).toEqual(['LICENSE', 'README.md', 'dist', 'package.json']);
    expect(read(folder, 'LICENSE'), name).toBe(read(checkout, 'LICENSE'));
    expect(JSON.parse(read(folder, 'package.json')).sideEffects, name).toBe(false);
  }
});

test('code has source maps, and each map has its sources', ({ app, way }) => {
  for (const name of packagesOf(way)) {
    const dist = join(app, 'node_modules', name, 'dist');
    const files = readdirSync(dist, { recursive: true, encoding: 'utf8' });
    for (const file of files.filter((file) => /\.c?[jt]s$/.test(file))) {
      const code = read(dist, file);
      const link = /^\/\/# sourceMappingURL=(.+)/m.exec(code)?.[1];
      // Declarations have no map, and nor has an entry that only passes exports on.
      const mapped = file.endsWith('js') && /\b(function|class)\b/.test(code);
      if (mapped) expect(link, `${name}: ${file}`).toBeDefined();
      if (!link) continue;
      const { sources, sourcesContent } = JSON.parse(read(dist, dirname(file), link));
      expect(sourcesContent, `${name}: ${file}`).toHaveLength(sources.length);
    }
  }
});

test('the copy of devalue in a CommonJS build comes with its licence', ({ app, way }) => {
  const dist = join(
    app,
    'node_modules',
    way.name === 'git' ? 'ninelives' : '@ninelives/handover',
    'dist',
  );
  const files = readdirSync(dist, { recursive: true, encoding: 'utf8' });
  const copies = files.filter(
    (file) => /\.c?js$/.test(file) && read(dist, file).includes('non-POJOs'),
  );
  expect(copies).not.toEqual([]);
  for (const file of copies) {
    expect(file).toMatch(/\.cjs$/);
    expect(read(dist, file), file).toContain(read(app, 'node_modules/devalue/LICENSE').trim());
  }
});

test('bundlers are sent to the ES build of each entry that an app ships', ({ app, way }) => {
  for (const name of packagesOf(way)) {
    const { exports } = JSON.parse(read(app, 'node_modules', name, 'package.json'));
    for (const path of Object.keys(exports)) {
      if (/package\.json|eslint-plugin/.test(name + path)) continue;
      // Only React Native sets its own condition, which tools/native-check covers.
      const first = Object.keys(exports[path]).find((key) => key !== 'react-native');
      // An entry may have another ES build for browsers.
      const { module, import: imported } = exports[path];
      const target = module?.default ?? module;
      expect([first, target], `${name}: ${path}`).toEqual(['module', imported.default]);
    }
  }
});

test('just the React entries say "use client", in both formats', ({ app, way }) => {
  const { resolve } = createRequire(join(app, 'package.json'));
  for (const entry of ALL_ENTRIES) {
    for (const extension of ['.js', '.cjs']) {
      const file = resolve(way.prefix + entry).replace(/\.c?js$/, extension);
      expect(/^("use strict";\n)?"use client"/.test(read(file)), file).toBe(
        /^(react|devtools|(handover\/)?next$)/.test(entry),
      );
    }
  }
});

test('the CommonJS builds are in strict mode, as their source is', ({ app, way }) => {
  const { resolve } = createRequire(join(app, 'package.json'));
  for (const entry of ALL_ENTRIES) {
    const file = resolve(way.prefix + entry).replace(/\.c?js$/, '.cjs');
    expect(read(file), file).toMatch(/^"use strict"/);
  }
});
