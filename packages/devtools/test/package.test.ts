// These run on the built package, as an app's bundler and server would find it.
import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { describe, expect, it, vi } from 'vitest';
import { build as viteBuild } from 'vite';

vi.setConfig({ testTimeout: 120_000 });

const cwd = fileURLToPath(new URL('..', import.meta.url));
const external = ['react', 'react/jsx-runtime', 'react-dom/client'];
const define = (mode) => ({ 'process.env.NODE_ENV': JSON.stringify(mode) });

const bundlers = {
  async esbuild(contents, mode) {
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: cwd },
      bundle: true,
      minify: true,
      write: false,
      tsconfigRaw: {},
      format: 'esm',
      external,
      define: define(mode),
    });
    return outputFiles[0].text;
  },

  async Vite(contents, mode) {
    const input = `${cwd}entry.js`;
    const entry = {
      name: 'entry',
      resolveId: (id) => (id === input ? id : undefined),
      load: (id) => (id === input ? contents : undefined),
    };
    const { output } = await viteBuild({
      root: cwd,
      configFile: false,
      logLevel: 'silent',
      plugins: [entry],
      define: define(mode),
      build: { write: false, rolldownOptions: { input, external } },
    });
    return output.map(({ code }) => code).join('');
  },
};

describe.each(Object.entries(bundlers))('bundled by %s', (_, bundler) => {
  const bundle = (from, mode) =>
    bundler(`import { Devtools } from '${from}'; globalThis.kept = Devtools;`, mode);
  /** A trace each of the panel, of inspect and of dagre. */
  const traces = (code) =>
    ['Copy as Mermaid', 'flowchart', 'network-simplex'].filter((text) => code.includes(text));

  it('is next to nothing in production', async () => {
    const code = await bundle('@ninelives/devtools', 'production');
    expect(traces(code)).toEqual([]);
    expect(code.length).toBeLessThan(200);
  });

  it('is there in development, and in production if asked for', async () => {
    expect(traces(await bundle('@ninelives/devtools', 'development'))).toHaveLength(3);
    expect(traces(await bundle('@ninelives/devtools/production', 'production'))).toHaveLength(3);
  });
});

describe.each([
  ['import', (name) => `await import('${name}')`],
  ['require', (name) => `require('${name}')`],
])('on a server, by %s', (_, load) => {
  const EMPTY = '<ninelives-devtools></ninelives-devtools>';

  it.each([
    ['@ninelives/devtools', 'development', EMPTY],
    ['@ninelives/devtools', 'production', ''],
    ['@ninelives/devtools/production', 'production', EMPTY],
  ])('%s in %s renders "%s"', async (name, NODE_ENV, html) => {
    const script = `(async () => {
      const { Devtools, ...others } = ${load(name)};
      const registry = new (${load('@ninelives/core')}).DependencyRegistry();
      const element = require('react').createElement(Devtools, { registry, defaultOpen: true });
      console.log(JSON.stringify([require('react-dom/server').renderToString(element), others]));
    })()`;
    const args = ['--no-experimental-require-module', '-e', script];
    const env = { ...process.env, NODE_ENV };
    const { stdout, stderr } = await promisify(execFile)(process.execPath, args, { cwd, env });
    expect([JSON.parse(stdout), stderr]).toEqual([[html, {}], '']);
  });
});

it.each(['index.js', 'index.cjs', 'production.js', 'production.cjs'])(
  '%s is a client module',
  async (file) => {
    expect(await readFile(`${cwd}dist/${file}`, 'utf8')).toMatch(
      /^("use strict";\s*)?["']use client["']/,
    );
  },
);
