import { packageBuild } from '../../tools/build/package.ts';

export default packageBuild();
