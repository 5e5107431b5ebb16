// A chunk of its own: nothing but `registerLazy` may import this file.
import { ComponentProvider, newDep } from '@ninelives/core';
import type { SettingsDelegate } from '../features/settings/injector.ts';
import { SettingsModel } from '../features/settings/settings-model.ts';
import type { AppProvider } from './provider.ts';

class SettingsProvider extends ComponentProvider {
  constructor(private readonly main: AppProvider) {
    super();
  }

  readonly settings = this.componentWrapper(() => {
    const { preferences } = this.main.app();
    return { model: newDep(() => new SettingsModel(preferences())) };
  });
}

export function wire(main: AppProvider): SettingsDelegate {
  const provider = new SettingsProvider(main);
  return { form: () => provider.settings().model() };
}
