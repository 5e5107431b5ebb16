import * as v from 'valibot';
import { THEMES, type Preferences } from '../features/common/domain.ts';
import { Store } from '../features/common/store.ts';
import { Name } from './protocol.ts';

const KEY = 'ninelives-chat';
const Stored = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ name: Name, theme: v.picklist(THEMES) }),
);

export class StoredPreferences extends Store<Preferences> {
  constructor(defaults: Preferences) {
    super(read() ?? defaults);
  }

  save(preferences: Preferences): boolean {
    this.set(preferences);
    try {
      localStorage.setItem(KEY, JSON.stringify(preferences));
      return true;
    } catch {
      return false;
    }
  }
}

function read(): Preferences | undefined {
  try {
    return v.parse(Stored, localStorage.getItem(KEY));
  } catch {
    return undefined; // Never saved, damaged, or storage is blocked.
  }
}
