import * as v from 'valibot';
import { GUEST, THEMES, type Preferences } from '../features/common/domain.ts';
import { Store } from '../features/common/store.ts';
import { Name } from './protocol.ts';

const KEY = 'ninelives-chat';
const Stored = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ name: Name, theme: v.picklist(THEMES) }),
);

/** One user's preferences in this browser. */
export class StoredPreferences extends Store<Preferences> {
  private readonly key: string;

  constructor(user: string, guestName: string) {
    const [key, name] = user === GUEST ? [KEY, guestName] : [`${KEY}:${user}`, user];
    super(read(key) ?? { name, theme: 'system' });
    this.key = key;
  }

  save(preferences: Preferences): boolean {
    this.set(preferences);
    try {
      localStorage.setItem(this.key, JSON.stringify(preferences));
      return true;
    } catch {
      return false;
    }
  }
}

function read(key: string): Preferences | undefined {
  try {
    return v.parse(Stored, localStorage.getItem(key));
  } catch {
    return undefined; // Never saved, damaged, or storage is blocked.
  }
}
