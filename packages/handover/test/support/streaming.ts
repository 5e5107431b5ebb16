import { PassThrough } from 'node:stream';
import { createServer, tick } from './app.js';
import { write } from './page.js';

/** A server that has sent its shell while these rooms load. All that it sends goes into the page. */
export async function streamWhileLoading(...keys) {
  const server = createServer();
  const response = new PassThrough();
  const { write: send } = response;
  response.write = (html) => (write(html), send.call(response, html));
  for (const key of keys) server.history(key);
  server.handover.into(response).write('<p>Shell</p>');
  await tick();
  return server;
}
