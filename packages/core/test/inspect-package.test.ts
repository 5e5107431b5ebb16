// These run on the built package.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { describe, expect, it } from 'vitest';

const cwd = fileURLToPath(new URL('..', import.meta.url));

const load = {
  import: (name) => `await import('${name}')`,
  require: (name) => `require('${name}')`,
};

const script = (core, inspection) => `(async () => {
  const { ComponentProvider, DependencyRegistry, lazyDep, rcDep } = ${core('@ninelives/core')};
  const { assertNoLeaks, inspect, observe, whyAlive } = ${inspection('@ninelives/core/inspect')};
  class Provider extends ComponentProvider {
    room = this.componentWrapper(() => {
      const socket = rcDep(() => ({}));
      return { socket, repo: lazyDep(() => [socket()]) };
    }, { keepAlive: 1e6 });
  }
  const provider = new Provider();
  const registry = new DependencyRegistry(provider);
  const events = [];
  observe(registry, (event) => events.push(event));
  const screen = registry.open('screen');
  screen.run(() => provider.room('a').repo());
  const socket = inspect(registry).nodes.find((node) => node.kind === 'rcDep');
  const chain = whyAlive(registry, socket.id)[0].map((node) => node.name);
  let leak;
  try { assertNoLeaks(registry); } catch (error) { leak = error.code; }
  await screen.dispose();
  const idle = inspect(registry).nodes.find((node) => node.state === 'idle');
  const fields = (list) => [...new Set(list.flatMap(Object.keys))].sort().join(' ');
  const types = [...new Set(events.map((event) => event.type))];
  console.log(JSON.stringify({ chain, leak, types, node: fields([socket, idle]), event: fields(events) }));
})()`;

describe.each([
  ['with one copy', []],
  ['where require gets the CommonJS copy', ['--no-experimental-require-module']],
])('the package, %s', (_, flags) => {
  it.each([
    ['import', 'import'],
    ['require', 'require'],
    ['import', 'require'],
    ['require', 'import'],
  ])('works with core by %s and inspect by %s', { timeout: 60_000 }, async (core, inspection) => {
    const args = [...flags, '-e', script(load[core], load[inspection])];
    const { stdout } = await promisify(execFile)(process.execPath, args, { cwd });
    expect(JSON.parse(stdout)).toEqual({
      chain: ['screen', 'room("a").repo', 'room("a").socket'],
      leak: 'LEAK',
      types: ['created', 'held', 'disposed', 'released'],
      node: 'component expiresAt group holders id key kind name pinnedBy state',
      event: 'duration holder node time type',
    });
  });
});

it('is not in a bundle that does not import it', { timeout: 60_000 }, async () => {
  const bundle = async (contents) => {
    const stdin = { contents, resolveDir: cwd };
    const options = { stdin, bundle: true, write: false, format: 'esm', tsconfigRaw: {} };
    return (await build(options)).outputFiles[0].text;
  };
  const inspection = /pinnedBy|flowchart|wasted/;
  expect(await bundle(`export * from '@ninelives/core/inspect'`)).toMatch(inspection);
  expect(await bundle(`export * from '@ninelives/core'`)).not.toMatch(inspection);
});
