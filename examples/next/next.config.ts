import type { NextConfig } from 'next';

export default {
  reactCompiler: true,
  // Next would otherwise take the repository, which has a lock file too, for this app's root.
  turbopack: { root: import.meta.dirname },
  // Keeps Next from writing an AGENTS.md here, and from looking online for upgrades.
  agentRules: false,
  experimental: { agentUpgrade: false },
} satisfies NextConfig;
