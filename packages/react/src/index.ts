'use client';

export { RegistryProvider } from './registry-provider.js';
export { ScopeProvider } from './scope-provider.js';
export type { InjectedState } from './state/view.js';
export { useInjected } from './use-injected.js';
export { useInjectedCallback } from './use-injected-callback.js';
export { useInjectedState } from './use-injected-state.js';
export { useSuspenseInjected } from './use-suspense-injected.js';
