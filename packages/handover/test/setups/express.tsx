import { sendHandover } from '@ninelives/handover';
import { RegistryProvider } from '@ninelives/react';
import compression from 'compression';
import express from 'express';
import { finished } from 'node:stream';
import { renderToPipeableStream } from 'react-dom/server';
import { App, createRegistry } from './app.js';

export const server = express();

server.get('/{*path}', compression(), (_request, response) => {
  const registry = createRegistry();
  const handover = sendHandover(registry);
  const page = <RegistryProvider registry={registry} children={<App />} />;
  const stream = renderToPipeableStream(page, {
    bootstrapModules: ['/browser.js'],
    onShellReady: () => stream.pipe(handover.into(response.type('html'))),
    onShellError: () => response.sendStatus(500),
  });
  finished(response, () => {
    stream.abort();
    void registry.dispose();
  });
});
