import type { Preferences } from '../features/common/domain.ts';
import type { Store } from '../features/common/store.ts';

/**
 * Keeps the page in the chosen theme, until the returned function is called. Each call has an
 * element of its own for the style sheet to find, so one that ends leaves its successor alone.
 */
export function followTheme(preferences: Store<Preferences>): () => void {
  const marker = document.head.appendChild(document.createElement('meta'));
  const apply = () => {
    marker.dataset.theme = preferences.getSnapshot().theme;
  };
  apply();
  const unsubscribe = preferences.subscribe(apply);
  return () => {
    unsubscribe();
    marker.remove();
  };
}
