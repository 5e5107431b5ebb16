import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry } from '@ninelives/core';
import { setup } from './harness.js';

/** An app of one component, which is the delegate of `injector`. It lasts for the whole test. */
export function wire(build) {
  const provider = new (class extends ComponentProvider {
    app = this.componentWrapper(build);
  })();
  const injector = new Injector('app');
  const reported = [];
  const onError = (error, { path }) => reported.push([error, ...path]);
  const registry = new DependencyRegistry(provider, { onError });
  registry.register(injector, () => ({ ...deps }));
  const deps = registry.create(() => provider.app());
  return { ...setup({ registry }), injector, deps, reported };
}
