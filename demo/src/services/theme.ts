import type { Preferences } from '../features/common/domain.ts';
import type { Store } from '../features/common/store.ts';

/** Keeps the page in the chosen theme, until the returned function is called. */
export function followTheme(preferences: Store<Preferences>): () => void {
  const apply = () => {
    document.documentElement.dataset.theme = preferences.getSnapshot().theme;
  };
  apply();
  return preferences.subscribe(apply);
}
