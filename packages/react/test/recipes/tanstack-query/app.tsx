// What the app's entry points use: the providers, a loader, and signing out.
import { withLifetime, type Lifetime, type OwnedLifetime } from '@ninelives/api';
import { ScopeProvider, useInjected } from '@ninelives/react';
import { QueryClientProvider } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { IssuesInjector, type Filter } from './issues.js';
import { SessionInjector, UserScope } from './wiring.js';

export function SignedIn({ userId, children }: { userId: string; children: ReactNode }) {
  return (
    <ScopeProvider scope={UserScope} value={userId}>
      <Queries>{children}</Queries>
    </ScopeProvider>
  );
}

function Queries({ children }: { children: ReactNode }) {
  const client = useInjected(SessionInjector, 'client');
  return <QueryClientProvider key={client.key} client={client} children={children} />;
}

export const clientIn = (lifetime: Lifetime) =>
  SessionInjector.injectWith(lifetime, ({ client }) => client());

export const loadIssues = (session: Lifetime, filter: Filter) =>
  withLifetime(session, async (lifetime) => {
    const options = IssuesInjector.injectWith(lifetime, (issues) => issues.list(filter));
    await clientIn(lifetime).query(options);
  });

export function signOut(session: OwnedLifetime) {
  SessionInjector.injectWith(session, (user) => user.signOut());
  return session.dispose();
}
