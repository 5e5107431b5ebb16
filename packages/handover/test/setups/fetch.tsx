import { sendHandover } from '@ninelives/handover';
import { RegistryProvider } from '@ninelives/react';
import type { ReactNode } from 'react';
import { renderToReadableStream } from 'react-dom/server';
import { App, createRegistry } from './app.js';

export async function render(app: ReactNode, { signal }: Request, bootstrapModules?: string[]) {
  const registry = createRegistry();
  const handover = sendHandover(registry);
  const page = <RegistryProvider registry={registry} children={app} />;
  const rendering = renderToReadableStream(page, { signal, bootstrapModules });
  const end = () => registry.dispose();
  rendering.then((html) => html.allReady).then(end, end);
  return handover.through(await rendering);
}

export async function handle(request: Request) {
  const html = await render(<App />, request, ['/browser.js']);
  return new Response(html, { headers: { 'content-type': 'text/html; charset=utf-8' } });
}
