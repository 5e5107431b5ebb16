import { ScopeProvider, useInjected } from '@ninelives/react';
import { useSyncExternalStore, type ReactNode } from 'react';
import { SessionInjector, UserScope } from './injector.ts';
import { SignInScreen } from './sign-in-screen.tsx';

/** Shows its children in the scope of the user, and the sign-in screen while there is none. */
export function SignedIn({ children }: { children: ReactNode }) {
  const session = useInjected(SessionInjector, 'session');
  const user = useSyncExternalStore(session.subscribe, session.getSnapshot);
  if (user === undefined) return <SignInScreen onSignIn={(name) => session.start(name)} />;

  return (
    <ScopeProvider scope={UserScope} value={user}>
      {children}
    </ScopeProvider>
  );
}
