'use client';

export { useRegistry } from './use-registry.js';
