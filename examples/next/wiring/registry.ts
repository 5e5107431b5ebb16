import { ComponentProvider, DependencyRegistry, rcDep, refresh } from '@ninelives/core';
import { handOver } from '@ninelives/handover';
import { ChatInjector, RoomScope } from '../chat/injector';
import type { Account } from './account';
import { record, recordLoad } from './ledger';

class AppProvider extends ComponentProvider {
  constructor(private readonly account: Account) {
    super();
  }

  readonly app = this.componentWrapper(() => ({
    session: rcDep(({ onDispose }) => {
      onDispose(record('session', this.account.user));
      return this.account;
    }),
  }));

  readonly room = this.componentWrapper((name: string) => {
    const { session } = this.app();
    const room = rcDep(({ onDispose }) => {
      const { user } = session();
      onDispose(record(`room ${name}`, user));
      return { name, user };
    });
    const history = rcDep((lifetime) => {
      const account = session();
      lifetime.onDispose(record(`history ${name}`, account.user));
      return handOver(lifetime, 'history', async () => {
        recordLoad(`history ${name}`, account.user);
        return { messages: await account.fetchMessages(name, lifetime.signal) };
      });
    });
    return { room, history, reload: () => refresh(history) };
  });
}

export function createRegistry(account: Account) {
  const registry = new DependencyRegistry(new AppProvider(account));
  // A component serves as a delegate: its deps are the methods.
  return registry.register(ChatInjector, (provider, { key }) => provider.room(key), {
    scope: RoomScope,
  });
}
