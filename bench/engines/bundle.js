import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { bundle } from '../harness/esbuild.js';

/** What an app needs of each library to declare scoped services and use them from screens. */
const IMPORTS = {
  ninelives: {
    '@ninelives/api': ['Injector'],
    '@ninelives/core': ['ComponentProvider', 'DependencyRegistry', 'lazyDep', 'newDep', 'rcDep'],
    '@ninelives/react': ['RegistryProvider', 'useInjected'],
  },
  bunshi: {
    'bunshi/react': ['createScope', 'molecule', 'onUnmount', 'ScopeProvider', 'use', 'useMolecule'],
  },
  redi: {
    '@wendellhu/redi': ['createIdentifier', 'Inject', 'Injector'],
    '@wendellhu/redi/react-bindings': ['connectDependencies', 'useDependency'],
  },
};

export async function run({ library }) {
  const imports = IMPORTS[library];
  const source = Object.entries(imports).map(
    ([from, names]) => `export { ${names} } from '${from}';`,
  );
  const { code, exports } = await bundle(source.join('\n'), {
    format: 'esm',
    external: ['react', 'react/*'],
  });
  assert.deepEqual(exports.toSorted(), Object.values(imports).flat().toSorted());
  return { value: gzipSync(code, { level: 9 }).length };
}
