import type { Logger, Plugin, PreviewServer, ViteDevServer } from 'vite';
import { startChatServer, type ChatServer } from './chat-server.ts';

/** Runs the chat server beside Vite's dev or preview server, which forwards `/api` to it. */
export function chatServer(): Plugin<() => ChatServer> {
  let chat: ChatServer;
  let logger: Logger;

  function attach({ config, httpServer }: ViteDevServer | PreviewServer) {
    logger = config.logger;
    httpServer?.once('close', chat.close);
  }

  return {
    name: 'chat-server',
    apply: 'serve',
    api: () => chat,
    async config() {
      chat = await startChatServer((line) => logger.info(`chat: ${line}`));
      return { server: { proxy: { '/api/': { target: chat.url, ws: true } } } };
    },
    configureServer: attach,
    configurePreviewServer: attach,
  };
}
