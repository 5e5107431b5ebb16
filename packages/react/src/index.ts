'use client';

export { RegistryProvider } from './registry-provider.js';
export { ScopeProvider } from './scope-provider.js';
export { useInjected } from './use-injected.js';
export { useInjectedCallback } from './use-injected-callback.js';
export { useSuspenseInjected } from './use-suspense-injected.js';
