// A chunk of its own: nothing but `registerLazy` may import this file.
import { ComponentProvider, newDep, type OpenScope } from '@ninelives/core';
import type { SettingsDelegate } from '../features/settings/injector.ts';
import { SettingsModel } from '../features/settings/settings-model.ts';
import type { AppProvider } from './provider.ts';

export function wire(main: AppProvider, { key }: OpenScope<string>): SettingsDelegate {
  class SettingsProvider extends ComponentProvider {
    readonly settings = this.componentWrapper(() => {
      const { preferences } = main.user(key);
      return { form: newDep(() => new SettingsModel(preferences())) };
    });
  }
  return new SettingsProvider().settings();
}
