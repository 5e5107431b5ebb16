import js from '@eslint/js';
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
  mayImport(
    'demo/src/features/**',
    ['@ninelives/api', '@ninelives/react', 'react', 'react-router', 'react-error-boundary'],
    '/(packages|app|services|server)(/|$)',
  ),
);
