import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocket, WebSocketServer } from 'ws';

/** Stands in for jsdom's, whose events Node refuses. As in a browser, an error only closes it. */
export class BrowserSocket extends WebSocket {
  constructor(url: string) {
    super(url);
    this.on('error', () => {});
  }
}

/**
 * A `ws` server on loopback that can be stopped and started. Its port stays taken meanwhile, and
 * answers as a proxy would, so that no other program gets it.
 */
export async function createSocketServer() {
  /** When each connection was turned away. */
  const refusals: number[] = [];
  const http = createServer((_, response) => {
    refusals.push(performance.now());
    response.writeHead(503, { connection: 'close' }).end();
  });
  await once(http.listen(0, '127.0.0.1'), 'listening');
  let sockets: WebSocketServer;

  return {
    url: `ws://127.0.0.1:${(http.address() as AddressInfo).port}`,
    refusals,
    connections: () => sockets.clients.size,
    start() {
      sockets = new WebSocketServer({ server: http });
    },
    send(message: string) {
      for (const client of sockets.clients) client.send(message);
    },
    stop() {
      sockets.close();
      for (const client of sockets.clients) client.terminate();
    },
    close() {
      this.stop();
      http.close().closeAllConnections();
    },
  };
}
