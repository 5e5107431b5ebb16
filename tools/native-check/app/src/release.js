// Each entry that a release may import, and nothing of React Native's, which is slow to bundle.
export { Devtools } from '@ninelives/devtools';
export { copies } from './copies.js';
