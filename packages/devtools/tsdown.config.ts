import { nativeBuild } from '../../tools/build/native.ts';
import { packageBuild } from '../../tools/build/package.ts';

const entries = { index: 'src/index.ts', production: 'src/production.ts' };

export default [packageBuild(entries), nativeBuild(entries)];
