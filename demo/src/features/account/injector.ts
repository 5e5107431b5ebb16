import { Injector, Scope } from '@ninelives/api';
import type { Preferences } from '../common/domain.ts';
import type { Store } from '../common/store.ts';

/** Around all that is shown to one user. Its key is the name that they signed in with. */
export const UserScope = new Scope<string>('user');

/** Who is signed in, if anyone. */
export interface Session extends Store<string | undefined> {
  start(user: string): void;
}

export interface SessionDelegate {
  session(): Session;
}

export const SessionInjector = new Injector<SessionDelegate>('auth');

export interface AccountDelegate {
  preferences(): Store<Preferences>;
  signOut(): void;
}

export const AccountInjector = new Injector<AccountDelegate>('account');
