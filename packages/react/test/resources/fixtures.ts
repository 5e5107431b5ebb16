import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { test as base, expect } from '@playwright/test';
import { build } from 'esbuild';
import { WebSocketServer } from 'ws';

const HTML = `<!doctype html><title>App</title><link rel="icon" href="data:,">
<div id="root"></div><script type="module" src="/page.js"></script>`;
const ECHO = 'onmessage = ({ data }) => postMessage(data);';

const PAGE = new URL('./page.tsx', import.meta.url);
const WITHOUT_EXCLUSIVE = new URL('./without-exclusive.ts', import.meta.url);
const at = (path: string) => fileURLToPath(new URL(`../../../../${path}`, import.meta.url));

const VARIANTS = {
  'React 19': { mode: 'development', alias: {} },
  'React 19 in production': { mode: 'production', alias: {} },
  'React 18': {
    mode: 'development',
    alias: {
      react: at('tools/react18/node_modules/react'),
      'react-dom': at('tools/react18/node_modules/react-dom'),
    },
  },
  'without exclusive': {
    mode: 'development',
    alias: {
      '@ninelives/core': fileURLToPath(WITHOUT_EXCLUSIVE),
      '@ninelives/core/inspect': at('packages/core/dist/inspect.js'),
    },
  },
};

const bundles = new Map<string, string>();

async function bundle(variant: keyof typeof VARIANTS) {
  if (!bundles.has(variant)) {
    const { mode, alias } = VARIANTS[variant];
    const { outputFiles } = await build({
      entryPoints: [fileURLToPath(PAGE)],
      bundle: true,
      write: false,
      format: 'esm',
      jsx: 'automatic',
      tsconfigRaw: {},
      alias,
      define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    });
    bundles.set(variant, outputFiles[0].text);
  }
  return bundles.get(variant);
}

/** Serves the page on loopback, and takes any WebSocket unless it `isDown`. */
async function serve(script: string) {
  const scripts = { '/page.js': script, '/echo.js': ECHO };
  const http = createServer(({ url }, response) => {
    response.setHeader(
      'content-type',
      `text/${scripts[url] ? 'javascript' : 'html'};charset=utf-8`,
    );
    response.end(scripts[url] ?? HTML);
  });
  const sockets = new WebSocketServer({ server: http, verifyClient: () => !server.isDown });
  sockets.on('connection', (socket) => {
    server.opened++;
    socket.on('message', (message) => (server.received += message));
  });
  await once(http.listen(0, '127.0.0.1'), 'listening');

  const server = {
    url: `http://127.0.0.1:${http.address().port}/`,
    isDown: false,
    opened: 0,
    received: '',
    count: () => ({ opened: server.opened, open: sockets.clients.size }),
    drop: () => sockets.clients.forEach((socket) => socket.terminate()),
    close: () => http.close().closeAllConnections(),
  };
  return server;
}

/** Each test starts on an empty page, in a browser with two fake cameras. */
export const test = base.extend({
  variant: ['React 19', { option: true }],
  /** What the test provokes in the console. Any other error or warning fails it. */
  expectedErrors: [undefined, { option: true }],
  permissions: ['camera'],

  launchOptions: [
    ({ launchOptions: { args, ...options } }, provide) =>
      provide({ ...options, args: [...args, '--use-fake-device-for-media-stream=device-count=2'] }),
    { scope: 'worker' },
  ],

  async server({ variant }, provide) {
    const server = await serve(await bundle(variant));
    await provide(server);
    server.drop();
    server.close();
  },

  async page({ page, server, expectedErrors }, provide) {
    const problems: string[] = [];
    page.on('pageerror', (error) => problems.push(String(error)));
    page.on('console', (message) => {
      if (['error', 'warning'].includes(message.type())) problems.push(message.text());
    });
    await page.goto(server.url);
    await page.waitForFunction(() => window.app);
    await provide(page);
    expect(problems.filter((text) => !expectedErrors?.test(text))).toEqual([]);
  },
});

/** How often the browser has been asked for something, how many are open, and how many requests clashed. */
export const countOf = (page, name: string) =>
  page.evaluate((name) => app.spies[name].count(), name);

export const eventually = (read: () => unknown) => expect.poll(read, { intervals: [20] });
