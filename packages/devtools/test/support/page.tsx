import { Devtools } from '@ninelives/devtools/production';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { createChat } from './chat.js';

const chat = (window.chat = createChat({ keepAlive: 600_000, maxIdle: 1 }));

createRoot(document.getElementById('root')).render(
  <StrictMode>
    <main>
      <h1>App</h1>
      <button className="box name">Of the app</button>
    </main>
    <Devtools registry={chat.registry} defaultOpen />
  </StrictMode>,
);
