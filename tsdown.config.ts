// The root package, for installs from a git URL: npm cannot install a workspace from git.
// It is one build of all the sources, so that its entries share one copy of each module.
// Its peers for Next and ESLint take any version: npm refuses to install beside an optional peer
// that is out of range, even in an app that never imports the entry which needs it.
import { nativeBuild } from './tools/build/native.ts';
import { packageBuild } from './tools/build/package.ts';

/** The entries that have a `react-native` export condition. */
const portable = {
  api: 'packages/api/src/index.ts',
  core: 'packages/core/src/index.ts',
  'core/inspect': 'packages/core/src/inspect/index.ts',
  react: 'packages/react/src/index.ts',
  config: 'packages/config/src/index.ts',
  devtools: 'packages/devtools/src/index.ts',
  'devtools/production': 'packages/devtools/src/production.ts',
  handover: 'packages/handover/src/index.ts',
  testing: 'packages/testing/src/index.ts',
};

const others = {
  next: 'packages/next/src/index.ts',
  'next/server': 'packages/next/src/server.ts',
  'handover/next': 'packages/handover/src/next.ts',
  'handover/next-browser': 'packages/handover/src/next-browser.ts',
  'eslint-plugin': 'packages/eslint-plugin/src/index.ts',
};

export default [packageBuild({ ...portable, ...others }), nativeBuild(portable)];
