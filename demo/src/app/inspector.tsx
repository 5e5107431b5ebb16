import { lazy, Suspense } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import type { AppRegistry } from './wiring.ts';

// The demo wants the panel in its production build too. Most apps would import it from
// '@ninelives/devtools', which leaves it out of theirs.
const Devtools = lazy(async () => ({
  default: (await import('@ninelives/devtools/production')).Devtools,
}));

/** The devtools panel, in a chunk that the chat neither waits for nor fails with. */
export function Inspector({ registry }: { registry: AppRegistry }) {
  return (
    <ErrorBoundary fallback={null}>
      <Suspense>
        <Devtools registry={registry} defaultOpen />
      </Suspense>
    </ErrorBoundary>
  );
}
