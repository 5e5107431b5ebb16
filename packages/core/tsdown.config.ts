import { packageBuild } from '../../tools/build/package.ts';

const build = packageBuild({ index: 'src/index.ts', inspect: 'src/inspect/index.ts' });

// Unbundled, as in Node, a call from one chunk to another is slower. So the core is one chunk.
const groups = [{ name: 'core', test: /src[\\/](?!inspect|index)(?!.*\.d\.ts$)/ }];

export default { ...build, outputOptions: { ...build.outputOptions, codeSplitting: { groups } } };
