import { StrictMode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { App } from './app/app.tsx';
import { createRegistry } from './app/wiring.ts';

const root = createRoot(document.getElementById('root')!);
let registry = createRegistry();

function render() {
  root.render(
    <StrictMode>
      <App registry={registry} />
    </StrictMode>,
  );
}
render();

if (import.meta.hot) {
  import.meta.hot.accept('./app/wiring.ts', (wiring) => {
    if (!wiring) return; // The edit doesn't load: carry on with the old services.
    const old = registry;
    registry = wiring.createRegistry();
    flushSync(render); // First the screens move,
    void old.dispose(); // and then what they used ends.
  });
}
