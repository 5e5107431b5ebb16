import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe } from 'vitest';
import '../../packages/core/test/harness.js';

setFlagsFromString('--expose-gc');
globalThis.gc = runInNewContext('gc');

// Starting a test file takes longer than running it, so each mutant gets them as one.
const files = import.meta.glob([
  '../../packages/core/test/*.test.ts',
  '!**/{inspect-package,memory,model,scale,custom-element,layers,zone}.test.ts',
]);
for (const [name, load] of Object.entries(files)) describe(name, async () => void (await load()));
