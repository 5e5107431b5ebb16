import js from '@eslint/js';
import ninelives from '@ninelives/eslint-plugin';
import { defineConfig, globalIgnores } from 'eslint/config';
import hooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Lets `files` import their neighbours and the `allowed` packages, and nothing else. */
function mayImport(files, allowed, outside = '(^|/)(packages|src|dist)(/|$)') {
  const message = `These files may import ${allowed.join(', ') || 'no package'}.`;
  const patterns = [
    { regex: `^(?!\\.${allowed.map((name) => `|${name}$`).join('')})`, message },
    { regex: `^\\..*${outside}`, message },
  ];
  // That rule sees only static imports, so another covers `import()`, as a call and as a type.
  const dynamic = patterns.map(({ regex }) => ({
    selector: `:matches(ImportExpression, TSImportType)[source.value=/${regex.replaceAll('/', '\\x2f')}/]`,
    message,
  }));
  return {
    files: [files],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', ...dynamic],
    },
  };
}

export default defineConfig(
  globalIgnores(['**/dist', '**/.next', '**/next-env.d.ts', '.stryker-tmp', 'reports']),
  js.configs.recommended,
  ts.configs.recommended,
  hooks.configs.flat.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    // Tests record renders and effects in outer variables, which React Compiler's rules forbid.
    files: ['**/test/**'],
    rules: { 'react-hooks/globals': 'off', 'react-hooks/immutability': 'off' },
  },
  { files: ['**/*.cjs', '**/*.cts'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    // Code that is written as users would write it. tools/docs does the same for the manual.
    files: ['demo/src/**/*.ts?(x)', 'examples/**/*.ts?(x)', 'packages/*/test/recipes/*.ts?(x)'],
    extends: [ninelives.configs.recommended],
  },
  {
    files: ['demo/src/**/*.ts?(x)', 'examples/next/{app,chat,wiring}/**/*.ts?(x)'],
    languageOptions: { parserOptions: { projectService: true } },
  },

  mayImport('packages/api/src/**', []),
  mayImport('packages/core/src/**', ['@ninelives/api']),
  mayImport('packages/react/src/**', ['@ninelives/api', 'react']),
  mayImport('packages/config/src/**', ['dot-properties']),
  mayImport('packages/devtools/src/**', [
    '@ninelives/api',
    '@ninelives/core',
    '@ninelives/core/inspect',
    'react',
    'react-dom',
    'react-dom/client',
    '@dagrejs/dagre',
  ]),
  mayImport('packages/next/src/**', [
    '@ninelives/api',
    'react',
    'next/cache.js',
    'next/navigation.js',
    'next/server.js',
  ]),
  mayImport('packages/handover/src/**', ['@ninelives/api', 'devalue']),
  mayImport('packages/handover/src/{next,server/next-html}.ts', [
    '@ninelives/api',
    'react',
    'next/cache.js',
    'next/navigation.js',
  ]),
  mayImport('packages/testing/src/**', [
    '@ninelives/api',
    '@ninelives/core',
    '@ninelives/core/inspect',
    '@ninelives/react',
    'react',
  ]),
  mayImport('packages/eslint-plugin/src/**', [
    '@typescript-eslint/utils',
    'eslint',
    'typescript',
    'node:fs',
    'node:path',
  ]),
  mayImport(
    'demo/src/features/**',
    ['@ninelives/api', '@ninelives/react', 'react', 'react-router', 'react-error-boundary'],
    '/(packages|app|services|server)(/|$)',
  ),
);
