import type { DependencyRegistry } from '@ninelives/core';
import { RegistryProvider } from '@ninelives/react';
import { BrowserRouter } from 'react-router';
import type { AppProvider } from './provider.ts';
import { Screens } from './screens.tsx';
import { Sidebar } from './sidebar.tsx';
import './shell.css';

export function App({ registry }: { registry: DependencyRegistry<AppProvider> }) {
  return (
    <RegistryProvider registry={registry}>
      <BrowserRouter>
        <div className="shell">
          <a className="skip" href="#main">
            Skip to content
          </a>
          <Sidebar registry={registry} />
          <main id="main" tabIndex={-1}>
            <Screens />
          </main>
        </div>
      </BrowserRouter>
    </RegistryProvider>
  );
}
