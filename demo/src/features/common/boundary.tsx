import { Suspense, type ReactNode } from 'react';
import { ErrorBoundary } from 'react-error-boundary';

/** Stands in for its children while they load, and offers a retry if that fails. */
export function Boundary(props: { what: string; resetKey?: unknown; children: ReactNode }) {
  const { what, resetKey, children } = props;
  return (
    <ErrorBoundary
      resetKeys={[resetKey]}
      fallbackRender={({ error, resetErrorBoundary }) => (
        <div className="notice" role="alert">
          <strong>Couldn’t load {what}</strong>
          <p>{error instanceof Error ? error.message : String(error)}</p>
          <button onClick={() => resetErrorBoundary()}>Try again</button>
        </div>
      )}
    >
      <Suspense fallback={<p className="notice">Loading {what}…</p>}>{children}</Suspense>
    </ErrorBoundary>
  );
}
