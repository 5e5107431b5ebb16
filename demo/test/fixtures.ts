import { execFile } from 'node:child_process';
import { cp, mkdtemp, realpath, rm, symlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { test as base, expect } from '@playwright/test';
import { createServer, preview } from 'vite';
import type { ChatServer } from '../server/chat-server.ts';
import { ChatPage } from './chat-page.ts';

const demo = fileURLToPath(new URL('..', import.meta.url));
const modules = join(demo, '../node_modules');
const configFile = join(demo, 'vite.config.ts');

async function copySource(to: string) {
  for (const name of ['src', 'index.html', 'package.json']) {
    await cp(join(demo, name), join(to, name), { recursive: true });
  }
}

/** Builds a copy, since Vite allows one build of a project at a time and workers run side by side. */
async function buildCopy(cwd: string) {
  await copySource(cwd);
  const command = [join(modules, 'vite/bin/vite.js'), 'build', '--config', configFile];
  const env = { ...process.env, NODE_ENV: 'production' };
  await promisify(execFile)(process.execPath, command, { cwd, env });
}

interface TestFixtures {
  /** Serves a temporary copy of the source, which the test may edit. */
  editable: boolean;
  /** Console errors that the test provokes. Any other, or a warning, fails it. */
  expectedErrors: RegExp | undefined;
  /** Whether each tab starts with the guest signed in. */
  signedIn: boolean;
  root: string;
  servers: { url: string; chat: ChatServer };
  hub: ChatServer['hub'];
  loads: ChatServer['loads'];
  traffic: ChatServer['traffic'];
  app: ChatPage;
}

interface WorkerFixtures {
  build: 'development' | 'production';
  /** How many fake cameras the browser has. It never uses a real one. */
  cameras: number;
  /** Holds Vite's cache and, for production, the built app in `dist`. */
  scratch: string;
}

/** Each test gets a Vite server and a chat server of its own, from the demo's real config. */
export const test = base.extend<TestFixtures, WorkerFixtures>({
  build: ['development', { option: true, scope: 'worker' }],
  cameras: [2, { option: true, scope: 'worker' }],
  editable: [false, { option: true }],
  expectedErrors: [undefined, { option: true }],
  signedIn: [true, { option: true }],

  launchOptions: [
    ({ launchOptions: { args = [], ...options }, cameras }, provide) => {
      const fakes = `--use-fake-device-for-media-stream=device-count=${cameras}`;
      return provide({ ...options, args: [...args, fakes] });
    },
    { scope: 'worker' },
  ],

  scratch: [
    async ({ build }, provide) => {
      const scratch = await realpath(await mkdtemp(join(tmpdir(), 'ninelives-demo-')));
      try {
        await symlink(modules, join(scratch, 'node_modules'), 'junction');
        if (build === 'production') await buildCopy(scratch);
        await provide(scratch);
      } finally {
        await rm(scratch, { recursive: true });
      }
    },
    { scope: 'worker' },
  ],

  async root({ editable, scratch }, provide) {
    if (!editable) return provide(demo);
    const copy = join(scratch, 'copy');
    await copySource(copy);
    await provide(copy);
    await rm(copy, { recursive: true });
  },

  async servers({ build, editable, root, scratch }, provide) {
    const config = {
      root,
      configFile,
      cacheDir: join(scratch, editable ? 'copy-cache' : 'cache'),
      logLevel: 'error',
      build: { outDir: join(scratch, 'dist') },
      server: { host: '127.0.0.1', port: 0, ...(!editable && { watch: null }) },
      preview: { port: 0 },
    } as const;
    const vite =
      build === 'production' ? await preview(config) : await (await createServer(config)).listen();
    const chat = vite.config.plugins.find(({ name }) => name === 'chat-server')!.api();
    await provide({ url: vite.resolvedUrls!.local[0]!, chat });
    await vite.close();
  },

  baseURL: ({ servers }, provide) => provide(servers.url),
  hub: ({ servers }, provide) => provide(servers.chat.hub),
  loads: ({ servers }, provide) => provide(servers.chat.loads),
  traffic: ({ servers }, provide) => provide(servers.chat.traffic),

  async context({ context, signedIn }, provide) {
    if (signedIn) {
      await context.addInitScript(() => {
        if (location.host) sessionStorage.setItem('ninelives-chat-user', 'guest');
      });
    }
    await provide(context);
  },

  async app({ page, hub, expectedErrors }, provide) {
    const problems: string[] = [];
    page.on('pageerror', (error) => problems.push(String(error)));
    page.on('console', (message) => {
      if (['error', 'warning'].includes(message.type())) problems.push(message.text());
    });
    await provide(new ChatPage(page, hub));
    expect(problems.filter((text) => !expectedErrors?.test(text))).toEqual([]);
  },
});

export { expect };
