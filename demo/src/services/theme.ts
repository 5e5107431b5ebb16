import type { Preferences } from '../features/shared/domain.ts';
import type { Store } from '../features/shared/store.ts';

/** Keeps the page in the chosen theme, until the returned function is called. */
export function followTheme(preferences: Store<Preferences>): () => void {
  const apply = () => {
    document.documentElement.dataset.theme = preferences.getSnapshot().theme;
  };
  apply();
  return preferences.subscribe(apply);
}
