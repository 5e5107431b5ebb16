import { ComponentProvider, DependencyRegistry, evict, rcDep, refresh } from '@ninelives/core';
import { handOver } from '@ninelives/handover';
import { AccountInjector, UserScope } from './screens.js';
import { Session, Socket } from './services.js';
import { TasksInjector } from './tasks.cjs';

export function createRegistry(server) {
  class AppProvider extends ComponentProvider {
    user = this.componentWrapper((name) => {
      // It would outlast a sign-out, but for `evict`.
      const socket = rcDep(() => new Socket(server), { keepAlive: Infinity });
      const session = rcDep(() => new Session(name, socket()));
      // As in wiring that is shared with a server-rendered site. Here `handOver` just loads.
      const tasks = rcDep((lifetime) => {
        const connection = socket();
        return handOver(lifetime, 'tasks', () => connection.server.request(lifetime.signal));
      });
      return {
        session,
        tasks,
        refreshTasks: () => refresh(tasks),
        forget: () => evict(this.user, name),
      };
    });
  }

  const user = (provider, { key }) => provider.user(key);
  return new DependencyRegistry(new AppProvider())
    .register(AccountInjector, user, { scope: UserScope })
    .register(TasksInjector, user, { scope: UserScope });
}
