'use client';

export { RegistryProvider } from './provider.js';
export { useInjected } from './use-injected.js';
export { useSuspenseInjected } from './use-suspense-injected.js';
