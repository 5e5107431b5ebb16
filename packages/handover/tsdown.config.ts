import { packageBuild } from '../../tools/build/package.ts';

export default packageBuild({ index: 'src/index.ts', next: 'src/next.ts' });
