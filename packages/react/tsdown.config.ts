import { nativeBuild } from '../../tools/build/native.ts';
import { packageBuild } from '../../tools/build/package.ts';

export default [packageBuild(), nativeBuild()];
