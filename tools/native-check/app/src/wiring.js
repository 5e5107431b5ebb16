import { ComponentProvider, DependencyRegistry, evict, rcDep, refresh } from '@ninelives/core';
import { AccountInjector, UserScope } from './screens.js';
import { Session, Socket } from './services.js';
import { TasksInjector } from './tasks.cjs';

export function createRegistry(server) {
  class AppProvider extends ComponentProvider {
    user = this.componentWrapper((name) => {
      // It would outlast a sign-out, but for `evict`.
      const socket = rcDep(() => new Socket(server), { keepAlive: Infinity });
      const session = rcDep(() => new Session(name, socket()));
      const tasks = rcDep(({ signal }) => socket().server.request(signal));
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
