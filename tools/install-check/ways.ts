/** The ways to install Ninelives, and what an import starts with after each. */
export const WAYS = [
  { name: 'tarballs', prefix: '@ninelives/' },
  { name: 'git', prefix: 'ninelives/' },
] as const;

export type Way = (typeof WAYS)[number];

export const ENTRIES = [
  'api',
  'core',
  'core/inspect',
  'react',
  'config',
  'devtools',
  'devtools/production',
];
