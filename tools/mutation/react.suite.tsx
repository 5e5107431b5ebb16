import '../../packages/react/test/support/clock.js'; // Before React DOM.
import { describe } from 'vitest';
import '../../packages/react/test/support/harness.js';

// Starting a test file takes longer than running it, so each mutant gets them as one.
const files = import.meta.glob([
  '../../packages/react/test/*.test.tsx',
  '!**/{server,fast-refresh.dev,react-compiler,testing-library.dev}.test.tsx',
]);
for (const [name, load] of Object.entries(files)) describe(name, async () => void (await load()));
