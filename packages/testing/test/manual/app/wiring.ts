import { ComponentProvider, DependencyRegistry, lazyDep, rcDep } from '@ninelives/core';
import { AuthInjector, ChatInjector } from './chat.js';
import { container, http, Room, Session } from './old.js';
import { services } from './store.js';

export class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => ({
    http: lazyDep(() => http, { dispose: false }), // Borrowed from a module,
    logger: lazyDep(() => container.resolve('logger'), { dispose: false }), // or from a container.
    session: lazyDep(() => new Session()), // Moved.
  }));
  readonly room = this.componentWrapper((id: string) => {
    const { http, logger } = this.app();
    return { room: rcDep(() => new Room(id, http(), logger()), { dispose: (it) => it.close() }) };
  });
}

export function createRegistry(provider = new AppProvider()) {
  const registry = new DependencyRegistry(provider)
    .register(ChatInjector, () => ({ room: (id) => provider.room(id).room() }))
    .register(AuthInjector, () => provider.app());
  registry.create(() => provider.app()); // Its lazyDeps now last as singletons did.
  services.registry = registry;
  return registry;
}
