import { packageBuild } from '../../tools/build/package.ts';

export default packageBuild({ index: 'src/index.ts', production: 'src/production.ts' });
