export { Injector } from './injector.js';
export type { Dep, Lifetime, OwnedLifetime, Registry } from './types.js';
