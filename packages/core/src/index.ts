export { withAspect, type AspectCall, type AspectHooks } from './aspect.js';
export { ComponentProvider, type ComponentWrapper } from './components.js';
export { construct } from './construct.js';
export { lazyDep, newDep, rcDep, type DepOptions } from './deps.js';
export { InjectionError } from './errors.js';
export { keyedDep } from './keyed-dep.js';
export { currentLifetime } from './life.js';
export { override } from './override.js';
export { DependencyRegistry } from './registry.js';
