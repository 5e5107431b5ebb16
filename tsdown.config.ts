// The root package, for installs from a git URL: npm cannot install a workspace from git.
// It is one build of all the sources, so that its entries share one copy of each module.
import { packageBuild } from './tools/build/package.ts';

export default packageBuild({
  api: 'packages/api/src/index.ts',
  core: 'packages/core/src/index.ts',
  'core/inspect': 'packages/core/src/inspect/index.ts',
  react: 'packages/react/src/index.ts',
  config: 'packages/config/src/index.ts',
  devtools: 'packages/devtools/src/index.ts',
  'devtools/production': 'packages/devtools/src/production.ts',
});
