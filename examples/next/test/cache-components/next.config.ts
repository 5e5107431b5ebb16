import type { NextConfig } from 'next';
import { resolve } from 'node:path';

export default {
  cacheComponents: true,
  partialPrefetching: true,
  reactCompiler: true,
  turbopack: { root: resolve(import.meta.dirname, '../..') },
  typescript: { ignoreBuildErrors: true }, // The example's own build checks these files.
  // Keeps Next from writing an AGENTS.md here, and from looking online for upgrades.
  agentRules: false,
  experimental: { agentUpgrade: false },
} satisfies NextConfig;
