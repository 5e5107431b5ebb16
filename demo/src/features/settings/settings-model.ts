import type { Preferences } from '../common/domain.ts';
import { Store } from '../common/store.ts';

export interface SavedPreferences {
  getSnapshot(): Preferences;
  /** Applies them, and tells whether they will outlast the page. */
  save(preferences: Preferences): boolean;
}

interface SettingsState extends Preferences {
  readonly outcome: string;
}

export class SettingsModel extends Store<SettingsState> {
  constructor(private readonly saved: SavedPreferences) {
    super({ ...saved.getSnapshot(), outcome: '' });
  }

  edit(change: Partial<Preferences>): void {
    this.set({ ...this.getSnapshot(), ...change, outcome: '' });
  }

  save(): void {
    const { name, theme } = this.getSnapshot();
    const preferences = { name: name.trim(), theme };
    let outcome = 'Enter a display name.';
    if (preferences.name) {
      outcome = this.saved.save(preferences)
        ? 'Saved.'
        : 'Applied, but the browser won’t store it.';
    }
    this.set({ ...preferences, outcome });
  }
}
