export { Injector } from './injector.js';
export type { Dep, Lifetime, OpenOptions, OwnedLifetime } from './lifetime.js';
export type { Registry } from './registry.js';
export { Scope } from './scope.js';
export type { Seam } from './seam.js';
export { withLifetime } from './with-lifetime.js';
