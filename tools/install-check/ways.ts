/** The ways to install Ninelives, and what an import starts with after each. */
export const WAYS = [
  { name: 'tarballs', prefix: '@ninelives/' },
  { name: 'git', prefix: 'ninelives/' },
] as const;

export type Way = (typeof WAYS)[number];

/** What any app in a browser can import. */
export const ENTRIES = [
  'api',
  'core',
  'core/inspect',
  'react',
  'config',
  'devtools',
  'devtools/production',
  'handover',
];

/** What must be in an app only once. */
export const APP_ENTRIES = [...ENTRIES, 'next', 'next/server', 'handover/next', 'testing'];

export const ALL_ENTRIES = [...APP_ENTRIES, 'eslint-plugin'];
