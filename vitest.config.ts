import { fileURLToPath } from 'node:url';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

const at = (path: string) => fileURLToPath(new URL(path, import.meta.url));

const source = {
  '@ninelives/api': at('packages/api/src/index.ts'),
  '@ninelives/core/inspect': at('packages/core/src/inspect/index.ts'),
  '@ninelives/core': at('packages/core/src/index.ts'),
  '@ninelives/react': at('packages/react/src/index.ts'),
  '@ninelives/config': at('packages/config/src/index.ts'),
  '@ninelives/devtools': at('packages/devtools/src/index.ts'),
};

const react18 = {
  'react-dom': at('tools/react18/node_modules/react-dom'),
  react: at('tools/react18/node_modules/react'),
  '@testing-library/react': at(
    'node_modules/@testing-library/react/dist/@testing-library/react.esm.js',
  ),
};

const plain = { include: ['packages/*/test/**/*.test.ts'] };
const screens = {
  include: ['packages/*/test/**/*.test.tsx'],
  environment: 'jsdom',
  server: { deps: { inline: [/@testing-library\/react/] } },
};

const project = (
  name: string,
  alias: Record<string, string>,
  test: TestProjectInlineConfiguration['test'],
) => ({ resolve: { alias }, test: { name, execArgv: ['--expose-gc'], ...test } });

export default defineConfig({
  test: {
    projects: [
      project('node', source, plain),
      project('react-19', source, screens),
      project('react-18', { ...source, ...react18 }, screens),
      project('types', source, {
        include: [],
        typecheck: {
          enabled: true,
          include: ['packages/*/test/**/*.test-d.ts?(x)'],
          tsconfig: 'tsconfig.types.json',
        },
      }),
    ],
  },
});
