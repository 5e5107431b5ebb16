// Builds each set-up, and serves it beside a backend whose answers the test holds back.
import { getRequestListener } from '@hono/node-server';
import { createRequestHandler } from '@react-router/express';
import compression from 'compression';
import { build } from 'esbuild';
import express from 'express';
import { execFileSync } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { mock } from 'node:test';
import { pathToFileURL } from 'node:url';

const at = (path: string) => join(import.meta.dirname, path);
const load = (path: string) => import(pathToFileURL(at(path)).href);

async function bundle(server: string) {
  const options = { bundle: true, format: 'esm', jsx: 'automatic', tsconfigRaw: {} } as const;
  await build({ ...options, entryPoints: [at('browser.tsx')], outdir: at('dist/public') });
  await build({
    ...options,
    entryPoints: [at(`${server}.tsx`)],
    outdir: at('dist'),
    packages: 'external',
  });
  return load(`dist/${server}.js`);
}

const asMiddleware = (pause) => (_request, _response, next) => pause().then(() => next());

/** Each gives the folder of its files, and serves its page behind a middleware that may pause. */
export const SETUPS = {
  async Express() {
    const { server } = await bundle('express');
    return { files: 'dist/public', serve: (pause) => [asMiddleware(pause), server] };
  },
  async 'a fetch handler'() {
    const { handle } = await bundle('fetch');
    const serve = (pause) =>
      getRequestListener(
        async (request) => {
          // This adapter makes the signal at its first use, and misses a visitor who left sooner.
          if (!request.url.endsWith('?unwatched')) void request.signal;
          await pause();
          return handle(request);
        },
        { overrideGlobalObjects: false },
      );
    return { files: 'dist/public', serve };
  },
  async 'React Router'() {
    const manifest = createRequire(import.meta.url).resolve('@react-router/dev/package.json');
    const options = { cwd: at('router'), stdio: 'pipe' } as const;
    execFileSync(process.execPath, [join(manifest, '../bin.js'), 'build'], options);
    const handler = createRequestHandler({ build: await load('router/dist/server/index.js') });
    return {
      files: 'router/dist/client',
      serve: (pause) => [asMiddleware(pause), compression(), handler],
    };
  },
};

export async function startSite({ files, serve }) {
  const gate = new EventEmitter();
  /** What waits until it is let go: the loads of a room, or "middleware". */
  const held = new Set<string>();
  const site = {
    loads: [] as string[],
    /** A lifetime in each registry that the server has made. */
    lifetimes: [],
    /** What the server has logged. */
    errors: [] as string[],
    hasLeft: false,
    isInMiddleware: false,
    hold: (name) => held.add(name),
    letGo: (name) => held.delete(name) && gate.emit(name),
  };

  /** No two answers are alike, so a second load could not hydrate. */
  async function history(side, room, signal?) {
    const count = site.loads.push(`${side} ${room}`);
    if (side === 'server' && held.has(room)) await once(gate, room, { signal });
    return `Answer ${count}, for the ${side}`;
  }

  globalThis.backend = {
    history: (room, signal) => history('server', room, signal),
    watch: (registry) => site.lifetimes.push(registry.open()),
  };

  async function pause() {
    site.isInMiddleware = true;
    if (held.has('middleware')) await once(gate, 'middleware');
  }

  function noteLeaving(_request, response, next) {
    response.on('close', () => (site.hasLeft = true));
    next();
  }

  const logging = mock.method(console, 'error', (error) => site.errors.push(String(error)));
  const server = express()
    .use(express.static(at(files)))
    .get('/history/:room', async ({ params }, response) => {
      response.send(await history('browser', params.room));
    })
    .get('/elsewhere', (_, response) => response.send('<link rel="icon" href="data:,">Elsewhere'))
    .use(noteLeaving, serve(pause))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');

  return Object.assign(site, {
    url: `http://127.0.0.1:${server.address().port}/`,
    stop() {
      server.close().closeAllConnections();
      logging.mock.restore();
      delete globalThis.backend;
    },
  });
}
