import { defineConfig } from 'vitest/config';
import { screens, source } from '../../vitest.config.ts';

export default defineConfig({
  resolve: { alias: source },
  test: {
    name: 'react-19', // The harness's own test reads it.
    include: ['tools/mutation/serve.js'],
    server: screens.server,
    pool: 'threads',
    reporters: [{}],
    silent: true,
    // thread.js watches for hangs, on a clock that a busy machine does not move.
    testTimeout: 0,
    hookTimeout: 0,
  },
});
