import { expect } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { stripVTControlCharacters } from 'node:util';

export const EXAMPLE = join(import.meta.dirname, '../..');
/** An app with the example's wiring and screens, loads that tests control, and wrong patterns. */
export const FIXTURE = join(EXAMPLE, 'test/fixture');
/** The example's pages, with `cacheComponents` on. */
export const CACHE_COMPONENTS = join(EXAMPLE, 'test/cache-components');

/** Runs Next's command line, and collects the lines that it prints. */
export function next(...args: string[]) {
  const offline = JSON.stringify(join(import.meta.dirname, 'offline.cjs'));
  const child = spawn(process.execPath, ['node_modules/next/dist/bin/next', ...args], {
    cwd: EXAMPLE,
    env: {
      ...process.env,
      NEXT_TELEMETRY_DISABLED: '1',
      // Playwright sets FORCE_COLOR, and Node would warn of the two together.
      NO_COLOR: undefined,
      NODE_OPTIONS: `--require ${offline}`,
    },
  });
  const log: string[] = [];
  const errors: string[] = [];
  createInterface(child.stdout).on('line', (line) => log.push(stripVTControlCharacters(line)));
  createInterface(child.stderr).on('line', (line) => errors.push(stripVTControlCharacters(line)));
  return { child, log, errors, closed: once(child, 'close') };
}

export type Server = Awaited<ReturnType<typeof serve>>;

export async function serve(command: 'start' | 'dev', app: string) {
  const { child, log, errors, closed } = next(command, app, '-H', '127.0.0.1', '-p', '0');
  const stop = async (signal?: NodeJS.Signals) => {
    child.kill(signal);
    await closed;
  };
  try {
    await expect.poll(() => [...log, ...errors].join('\n')).toContain('Ready');
  } catch (error) {
    await stop();
    throw error;
  }
  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(log.join('\n'))!;
  return { url, log, errors, stop };
}
