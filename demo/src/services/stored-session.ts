import * as v from 'valibot';
import type { Session } from '../features/account/injector.ts';
import { Store } from '../features/common/store.ts';
import { Name } from './protocol.ts';

const KEY = 'ninelives-chat-user';

/** Who is signed in. Each tab has its own, which outlasts a page load unless storage is blocked. */
export class StoredSession extends Store<string | undefined> implements Session {
  constructor() {
    super(ifPossible(() => v.parse(Name, sessionStorage.getItem(KEY))));
  }

  start(user: string): void {
    ifPossible(() => sessionStorage.setItem(KEY, user));
    this.set(user);
  }

  end(): void {
    ifPossible(() => sessionStorage.removeItem(KEY));
    this.set(undefined);
  }
}

function ifPossible<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch {
    return undefined; // Nothing is stored, or storage is blocked.
  }
}
