import { sendHandover } from '@ninelives/handover';
import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { renderToPipeableStream } from 'react-dom/server';
import { renderToReadableStream } from 'react-dom/server.browser';
import { App, Chat, createRegistry } from './app.js';

const HEAD = '<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><div id="root">';

const renderers = {
  pipeable(page, options, handover, response) {
    const stream = renderToPipeableStream(page, {
      ...options,
      onShellReady: () => stream.pipe(handover.into(response)),
    });
  },
  async readable(page, options, handover, response) {
    Readable.fromWeb(handover.through(await renderToReadableStream(page, options))).pipe(response);
  },
};

/** Serves the app, and a backend that lists its loads. Renders wait for the room "late". */
export async function startSite({ renderer, isDocument, script, messages }) {
  const loads = [];
  const gate = new EventEmitter().setMaxListeners(0);

  async function loadHistory(side, user, room) {
    loads.push(`${side} ${user} ${room}`);
    if (side === 'server' && room === 'late') await once(gate, 'open');
    // No two answers are alike, so a second load could not hydrate.
    return { title: `${room} for ${user}, by the ${side}`, sentAt: new Date(), messages };
  }

  function respond(user, response) {
    const registry = createRegistry((room) => loadHistory('server', user, room));
    const handover = sendHandover(registry);
    response.on('close', () => void registry.dispose());
    Chat.injectWith(registry.open(), (chat) => chat.history('prefetched'));

    const nonce = crypto.randomUUID();
    response.setHeader('content-type', 'text/html');
    response.setHeader('content-security-policy', `script-src 'nonce-${nonce}'`);
    if (!isDocument) response.write(HEAD);
    // React 18 gives `bootstrapScripts` no nonce.
    const options = { nonce, bootstrapScriptContent: 'import("/browser.js")' };
    const page = <App registry={registry} isDocument={isDocument} />;
    renderers[renderer](page, options, handover, response);
  }

  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    const { user, room } = Object.fromEntries(searchParams);
    if (pathname === '/') return respond(user, response);
    if (pathname === '/endless') return;
    if (pathname === '/history') {
      return response.end(JSON.stringify(await loadHistory('browser', user, room)));
    }
    response.setHeader('content-type', 'text/javascript').end(script);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    loads,
    answerLateRoom: () => gate.emit('open'),
    stop: () => server.close().closeAllConnections(),
  };
}
