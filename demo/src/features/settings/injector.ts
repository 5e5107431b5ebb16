import { Injector } from '@ninelives/api';
import type { SettingsModel } from './settings-model.ts';

export interface SettingsDelegate {
  form(): SettingsModel;
}

export const SettingsInjector = new Injector<SettingsDelegate>('settings');
