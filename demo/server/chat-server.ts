import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { GUEST } from '../src/features/common/domain.ts';
import { Hub } from './hub.ts';
import { Loads } from './loads.ts';
import { delayOf, Rooms } from './rooms.ts';

export type ChatServer = Awaited<ReturnType<typeof startChatServer>>;

/**
 * Serves rooms and history over HTTP, and live messages over a WebSocket, on a free loopback port.
 * It takes a client's word for who its user is.
 */
export async function startChatServer(log: (line: string) => void) {
  const rooms = new Rooms();
  const hub = new Hub(rooms, ({ sockets, subscriptions }) =>
    log(`sockets ${sockets}, subscriptions ${subscriptions}`),
  );
  const loads = new Loads(({ room }) => log(`a load of #${room} was aborted`));

  async function find({ method, url = '', headers }: IncomingMessage, response: ServerResponse) {
    if (method !== 'GET') return;
    if (url === '/api/rooms') return rooms.list;
    const room = /^\/api\/rooms\/([^/]+)\/messages$/.exec(url)?.[1];
    if (!room || !rooms.has(room)) return;
    const user = new URLSearchParams(String(headers['x-session'])).get('user') ?? GUEST;
    await loads.admit(user, room, delayOf(room), response);
    return rooms.history(room, user);
  }

  const http = createServer(async (request, response) => {
    const body = await find(request, response);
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
    loads,
    close() {
      hub.dropAll();
      http.close().closeAllConnections();
    },
  };
}
