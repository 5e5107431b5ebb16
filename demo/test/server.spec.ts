import { once } from 'node:events';
import { expect, test as base } from '@playwright/test';
import { WebSocket } from 'ws';
import { startChatServer, type ChatServer } from '../server/chat-server.ts';

const test = base.extend<{ chat: ChatServer }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async chat({}, provide) {
    const chat = await startChatServer(() => {});
    await provide(chat);
    chat.close();
  },
});

async function connect({ url }: ChatServer, origin?: string) {
  const socket = new WebSocket(`${url}/api/socket`, { origin });
  await once(socket, 'open');
  return socket;
}

async function ask(socket: WebSocket, frame: object | string) {
  socket.send(typeof frame === 'string' ? frame : JSON.stringify(frame));
  const [reply] = await once(socket, 'message');
  return JSON.parse(String(reply));
}

const say = { type: 'say', room: 'general', ref: 1, author: 'Test bot', text: 'Hello' };

// No build of the app is involved, so once is enough.
test.describe('the chat server', { tag: '@production' }, () => {
  test('listens on loopback, for pages on loopback', async ({ chat }) => {
    expect(new URL(chat.url).hostname).toBe('127.0.0.1');
    await connect(chat, 'http://localhost:5173');
    await expect(connect(chat, 'https://localhost.example')).rejects.toThrow('401');
    expect(chat.hub.opened.sockets).toBe(1);
  });

  test('refuses a bad frame, names the cause and carries on', async ({ chat }) => {
    const socket = await connect(chat);
    for (const [frame, cause] of [
      ['{', 'Bad frame'],
      ['null', 'Bad frame'],
      [{ type: 'shout' }, 'Bad type'],
      [{ type: 'hello', user: ' ' }, 'Bad user'],
      [{ type: 'join', room: 'general', after: 'now' }, 'Bad after'],
      [{ type: 'join', room: '__proto__', after: 0 }, 'No such room'],
      [{ ...say, text: ' ' }, 'Bad text'],
      [{ ...say, text: 'x'.repeat(2001) }, 'Bad text'],
      [{ ...say, author: {} }, 'Bad author'],
    ] as const) {
      const reason = expect.stringContaining(cause);
      expect(await ask(socket, frame)).toEqual({ type: 'refused', reason });
    }
    expect(await ask(socket, say)).toEqual({ type: 'said', ref: 1 });
    expect(chat.hub.open).toEqual({ sockets: 1, subscriptions: 0 });
  });

  test('closes only the socket that sends an oversized or broken frame', async ({ chat }) => {
    const bystander = await connect(chat);
    for (const [bytes, code] of [
      [Buffer.alloc(20_000, 'x'), 1009],
      [Buffer.from([0xff]), 1007],
    ] as const) {
      const socket = await connect(chat);
      await ask(socket, { type: 'join', room: 'general', after: 0 });
      socket.send(bytes, { binary: false });
      expect((await once(socket, 'close'))[0]).toBe(code);
    }
    expect(await ask(bystander, say)).toEqual({ type: 'said', ref: 1 });
    await expect.poll(() => chat.hub.open).toEqual({ sockets: 1, subscriptions: 0 });
  });

  test('answers 404 to what it does not serve', async ({ chat }) => {
    for (const path of ['/', '/api/rooms/nowhere/messages', '/api/rooms/%/messages']) {
      expect((await fetch(chat.url + path)).status).toBe(404);
    }
  });
});
