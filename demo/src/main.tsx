import { startTransition, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './app/app.tsx';
import { createRegistry, type AppRegistry } from './app/wiring.ts';

const root = createRoot(document.getElementById('root')!);
/** Oldest first. There is more than one only during a hot reload. */
const registries: AppRegistry[] = [];

function show(registry: AppRegistry) {
  registries.push(registry);
  root.render(
    <StrictMode>
      <App registry={registry} onCommit={disposeOlder} />
    </StrictMode>,
  );
}

function disposeOlder(shown: AppRegistry) {
  for (const old of registries.splice(0, registries.indexOf(shown))) void old.dispose();
}

show(createRegistry());

import.meta.hot?.accept('./app/wiring.ts', (wiring) => {
  if (wiring) startTransition(() => show(wiring.createRegistry()));
});
