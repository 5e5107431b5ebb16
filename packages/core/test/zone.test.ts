// zone.js patches the whole process, so this runs the built package in one of its own.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

test(
  'under zone.js, async deps are disposed and their failures are not cached',
  { timeout: 60_000 },
  async () => {
    const script = `
    await import('zone.js/node');
    const { ComponentProvider, DependencyRegistry, lazyDep, rcDep } = await import('@ninelives/core');
    const log = [];
    class Provider extends ComponentProvider {
      app = this.componentWrapper(() => ({
        native: rcDep(async () => 'native', { dispose: (value) => log.push(value) }),
        zoned: rcDep(() => Promise.resolve('zoned'), { dispose: (value) => log.push(value) }),
        flaky: lazyDep(async () => { if (!log.length) throw 'offline'; return 'online'; }),
      }));
    }
    const registry = new DependencyRegistry(new Provider());
    const read = (name) => registry.create((provider) => provider.app()[name]());
    for (const _ of [1, 2]) log.push(await read('flaky').catch(String));
    for (const name of ['native', 'zoned']) await read(name);
    await registry.dispose();
    console.log(log.join());`;
    const cwd = fileURLToPath(new URL('..', import.meta.url));
    const { stdout } = await promisify(execFile)(
      process.execPath,
      ['--input-type=module', '-e', script],
      { cwd },
    );
    expect(stdout.trim()).toBe('offline,online,zoned,native');
  },
);
