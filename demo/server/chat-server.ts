import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { GUEST } from '../src/features/common/domain.ts';
import { Hub } from './hub.ts';
import { Loads } from './loads.ts';
import { delayOf, Rooms } from './rooms.ts';
import { Traffic } from './traffic.ts';

export type ChatServer = Awaited<ReturnType<typeof startChatServer>>;

interface Answer {
  readonly status: number;
  readonly body: unknown;
}

const NOT_FOUND: Answer = { status: 404, body: { error: 'Not found' } };
const UNAVAILABLE: Answer = { status: 503, body: { error: 'Unavailable' } };

/**
 * Serves rooms and history over HTTP, and live messages over a WebSocket, on a free loopback port.
 * It takes a client's word for who its user is.
 */
export async function startChatServer(log: (line: string) => void) {
  const rooms = new Rooms();
  const traffic = new Traffic();
  const hub = new Hub(rooms, traffic, ({ sockets, subscriptions }) =>
    log(`sockets ${sockets}, subscriptions ${subscriptions}`),
  );
  const loads = new Loads(({ room }) => log(`a load of #${room} was aborted`));

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<Answer> {
    const { method, url = '', headers } = request;
    const user = new URLSearchParams(String(headers['x-session'])).get('user') ?? GUEST;
    traffic.note(user, `${method} ${url}`);
    if (method !== 'GET') return NOT_FOUND;
    if (url === '/api/rooms') return { status: 200, body: rooms.list };
    const room = /^\/api\/rooms\/([^/]+)\/messages$/.exec(url)?.[1];
    if (!room || !rooms.has(room)) return NOT_FOUND;
    const isAdmitted = await loads.admit(user, room, delayOf(room), response);
    return isAdmitted ? { status: 200, body: rooms.history(room, user) } : UNAVAILABLE;
  }

  const http = createServer(async (request, response) => {
    const { status, body } = await answer(request, response);
    response.writeHead(status, { 'content-type': 'application/json', 'cache-control': 'no-store' });
    response.end(JSON.stringify(body));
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
    traffic,
    close() {
      hub.dropAll();
      http.close().closeAllConnections();
    },
  };
}
