export default { test: { include: ['vitest/harness.mjs'], environment: 'jsdom', globals: true } };
