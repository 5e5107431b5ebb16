import { DependencyRegistry } from '@ninelives/core';
import { ChatInjector } from '../features/chat/injector.ts';
import { RoomsInjector } from '../features/rooms/injector.ts';
import { SettingsInjector } from '../features/settings/injector.ts';
import { AppProvider } from './provider.ts';

export type AppRegistry = DependencyRegistry<AppProvider>;

/** Gives each feature what it asks for. */
export function createRegistry(): AppRegistry {
  const registry = new DependencyRegistry(new AppProvider());
  const app = registry.create((provider) => provider.app());

  return registry
    .register(RoomsInjector, () => ({ list: app.rooms }))
    .register(ChatInjector, (provider) => ({
      rooms: app.rooms,
      room: (id) => provider.room(id).model(),
      history: (id) => provider.room(id).history(),
    }))
    .registerLazy(SettingsInjector, async () => (await import('./settings-wiring.ts')).wire);
}
