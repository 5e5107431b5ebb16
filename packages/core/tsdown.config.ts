import { nativeBuild } from '../../tools/build/native.ts';
import { packageBuild } from '../../tools/build/package.ts';

const entries = { index: 'src/index.ts', inspect: 'src/inspect/index.ts' };

// Unbundled, as in Node, a call from one chunk to another is slower. So the core is one chunk.
const groups = [{ name: 'core', test: /src[\\/](?!inspect|index)(?!.*\.d\.ts$)/ }];

export default [packageBuild(entries), nativeBuild(entries)].map((build) => ({
  ...build,
  outputOptions: { ...build.outputOptions, codeSplitting: { groups } },
}));
