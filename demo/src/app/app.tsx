import { RegistryProvider } from '@ninelives/react';
import { useEffect } from 'react';
import { BrowserRouter } from 'react-router';
import { SignedIn } from '../features/account/signed-in.tsx';
import { Inspector } from './inspector.tsx';
import { Screens } from './screens.tsx';
import { Sidebar } from './sidebar.tsx';
import type { AppRegistry } from './wiring.ts';
import './shell.css';

/** How long a room that was rendered, but left before it showed, may keep the socket open. */
const ABANDON_AFTER = 3000;

interface Props {
  registry: AppRegistry;
  /** Called once the screens are on `registry`. */
  onCommit(registry: AppRegistry): void;
}

export function App({ registry, onCommit }: Props) {
  useEffect(() => onCommit(registry), [registry, onCommit]);

  return (
    <RegistryProvider registry={registry} abandonAfter={ABANDON_AFTER}>
      <BrowserRouter>
        <SignedIn>
          <div className="shell">
            <a className="skip" href="#main">
              Skip to content
            </a>
            <Sidebar registry={registry} />
            <main id="main" tabIndex={-1}>
              <Screens />
            </main>
          </div>
        </SignedIn>
      </BrowserRouter>
      <Inspector registry={registry} />
    </RegistryProvider>
  );
}
