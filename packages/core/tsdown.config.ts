import { packageBuild } from '../../tools/build/package.ts';

export default packageBuild({ index: 'src/index.ts', inspect: 'src/inspect/index.ts' });
