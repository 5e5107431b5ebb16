import { DependencyRegistry, evict, type OpenScope } from '@ninelives/core';
import { AccountInjector, SessionInjector, UserScope } from '../features/account/injector.ts';
import { CameraInjector } from '../features/camera/injector.ts';
import { ChatInjector, RoomInjector, RoomScope } from '../features/chat/injector.ts';
import { RoomsInjector } from '../features/rooms/injector.ts';
import { SettingsInjector } from '../features/settings/injector.ts';
import { AppProvider } from './provider.ts';
import { retryable } from './retryable.ts';

export type AppRegistry = DependencyRegistry<AppProvider>;

const perUser = { scope: UserScope };
const perRoom = { scope: RoomScope };
const importSettings = retryable(() => import('./settings-wiring.ts'));

/** Gives each feature what it asks for. */
export function createRegistry(): AppRegistry {
  return new DependencyRegistry(new AppProvider())
    .register(SessionInjector, (provider) => provider.app())
    .register(CameraInjector, (provider) => provider.devices())
    .register(AccountInjector, account, perUser)
    .register(RoomsInjector, currentUser, perUser)
    .register(ChatInjector, currentUser, perUser)
    .register(RoomInjector, currentRoom, perRoom)
    .registerLazy(SettingsInjector, loadSettings, perUser);
}

// A component serves as a delegate: its deps are the methods.
function currentUser(provider: AppProvider, { key }: OpenScope<string>) {
  return provider.user(key);
}

function currentRoom(provider: AppProvider, { key, outer }: OpenScope<string>) {
  return provider.room({ id: key, user: outer(UserScope) });
}

function account(provider: AppProvider, { key }: OpenScope<string>) {
  return {
    ...provider.user(key),
    signOut() {
      provider.app().session().end();
      // The screens take what they hold with them. This ends the idle rooms and any reload too.
      evict(provider.user, key);
    },
  };
}

async function loadSettings() {
  return (await importSettings()).wire;
}
