import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { Hub, type Counts } from './hub.ts';
import { Rooms } from './rooms.ts';

export type ChatServer = Awaited<ReturnType<typeof startChatServer>>;

/** Serves rooms and history over HTTP, and live messages over a WebSocket, on a free loopback port. */
export async function startChatServer(onChange: (open: Counts) => void) {
  const rooms = new Rooms();
  const hub = new Hub(rooms, onChange);

  function find({ method, url = '' }: IncomingMessage): unknown {
    if (method !== 'GET') return;
    if (url === '/api/rooms') return rooms.list;
    const room = /^\/api\/rooms\/([^/]+)\/messages$/.exec(url)?.[1];
    if (room && rooms.has(room)) return rooms.history(room);
  }

  const http = createServer((request, response) => {
    const body = find(request);
    response.writeHead(body ? 200 : 404, {
      'content-type': 'application/json',
      'cache-control': 'no-store',
    });
    response.end(JSON.stringify(body ?? { error: 'Not found' }));
  });

  new WebSocketServer({
    server: http,
    path: '/api/socket',
    maxPayload: 16 * 1024,
    // A browser lets any site open a WebSocket to loopback, but says which site is asking.
    verifyClient: ({ origin }: { origin?: string }) =>
      !origin || /^https?:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/.test(origin),
  }).on('connection', (socket) => hub.accept(socket));

  await once(http.listen(0, '127.0.0.1'), 'listening');
  const { address, port } = http.address() as AddressInfo;

  return {
    url: `http://${address}:${port}`,
    hub,
    close() {
      hub.dropAll();
      http.close().closeAllConnections();
    },
  };
}
