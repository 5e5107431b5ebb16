export { Injector } from './injector.js';
export type { Seam } from './seam.js';
export type { Dep, Lifetime, OwnedLifetime, Registry } from './types.js';
