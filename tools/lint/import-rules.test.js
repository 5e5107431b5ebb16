import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ESLint } from 'eslint';

// The files below are made up, so no TypeScript project has them.
const eslint = new ESLint({
  overrideConfig: { languageOptions: { parserOptions: { projectService: false } } },
});

const rules = {
  'packages/api/src': {
    allows: ['./types.js'],
    rejects: ['@ninelives/core', 'react', 'node:fs', '../../core/src/index.js'],
  },
  'packages/core/src/inspect': {
    allows: ['@ninelives/api', '../life.js'],
    rejects: ['@ninelives/react', 'react', '@ninelives/api/dist/index.js', '../../../api/dist'],
  },
  'packages/react/src': {
    allows: ['@ninelives/api', 'react'],
    rejects: ['@ninelives/core', '@ninelives/core/inspect', 'react-dom', '../../core/src/life.js'],
  },
  'packages/config/src': {
    allows: ['dot-properties'],
    rejects: ['@ninelives/api', '@ninelives/core', 'node:fs'],
  },
  'packages/devtools/src': {
    allows: ['@ninelives/core/inspect', 'react', 'react-dom/client', '@dagrejs/dagre'],
    rejects: ['@ninelives/config', 'react-dom/server', '../../core/src/graph.js'],
  },
  'packages/next/src': {
    allows: ['@ninelives/api', 'react', 'next/server.js'],
    rejects: ['@ninelives/core', 'next/dist/server/after/after.js', 'node:async_hooks'],
  },
  'packages/handover/src/server': {
    allows: ['@ninelives/api', 'devalue', '../format.js'],
    rejects: ['@ninelives/core', 'node:stream', 'react', 'next/cache.js'],
  },
  'packages/handover/src/next.ts': {
    allows: ['@ninelives/api', 'react', 'next/navigation.js'],
    rejects: ['@ninelives/core', '@ninelives/next', 'next/server.js'],
  },
  'packages/testing/src': {
    allows: ['@ninelives/core', '@ninelives/core/inspect', '@ninelives/react', 'react'],
    rejects: ['vitest', '@jest/globals', '@testing-library/react', 'react-dom', 'node:test'],
  },
  'packages/eslint-plugin/src/rules': {
    allows: ['@typescript-eslint/utils', '../syntax.js'],
    rejects: ['@ninelives/core', '@typescript-eslint/utils/dist/index.js'],
  },
  'demo/src/features/chat': {
    allows: ['@ninelives/api', '@ninelives/react', '../common/domain.ts'],
    rejects: [
      '@ninelives/core',
      '@ninelives/devtools',
      '../../app/wiring.ts',
      '../../services/chat-socket.ts',
      '../../../server/hub.ts',
    ],
  },
};

/** For each way to import `name` from a file or a folder, whether the linter rejects it. */
async function verdicts(place, name) {
  const lines = [
    `import '${name}';`,
    `import type { A } from '${name}';`,
    `export * from '${name}';`,
    `await import('${name}');`,
    `export type B = import('${name}').B | A;`,
  ];
  const filePath = place.endsWith('.ts') ? place : `${place}/a.ts`;
  const [{ messages }] = await eslint.lintText(lines.join('\n'), { filePath });
  for (const { ruleId, message } of messages) assert.match(`${ruleId}`, /^no-restricted-/, message);
  return lines.map((_, index) => messages.some(({ line }) => line === index + 1));
}

for (const [place, { allows, rejects }] of Object.entries(rules)) {
  test(`${place} imports only what it may`, async () => {
    for (const name of [...allows, ...rejects]) {
      const expected = Array(5).fill(rejects.includes(name));
      assert.deepEqual({ [name]: await verdicts(place, name) }, { [name]: expected });
    }
  });
}
