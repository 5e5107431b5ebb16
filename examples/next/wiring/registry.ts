import { ComponentProvider, DependencyRegistry, rcDep } from '@ninelives/core';
import { ChatInjector } from '../chat/injector';
import type { Account } from './account';
import { record } from './ledger';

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
    const model = rcDep(({ onDispose }) => {
      const { user } = session();
      onDispose(record(`room ${name}`, user));
      return { name, user };
    });
    const history = rcDep(async ({ onDispose, signal }) => {
      const account = session();
      onDispose(record(`history ${name}`, account.user));
      return { messages: await account.fetchMessages(name, signal) };
    });
    return { model, history };
  });
}

export function createRegistry(account: Account) {
  return new DependencyRegistry(new AppProvider(account)).register(ChatInjector, (provider) => ({
    room: (name) => provider.room(name).model(),
    history: (name) => provider.room(name).history(),
  }));
}
