import { DependencyRegistry } from '@ninelives/core';
import { expect, test, vi } from 'vitest';

test('a provider or a parent from a second copy of core is refused, and the error says so', async () => {
  vi.resetModules();
  const copy = await import('@ninelives/core');
  const provider = new (class extends copy.ComponentProvider {})();
  expect(() => new DependencyRegistry(provider)).toThrow(/^DUPLICATE: two copies.*provider/);
  const parent = new copy.DependencyRegistry(provider);
  expect(() => new DependencyRegistry(undefined, { parent })).toThrow(
    /^DUPLICATE: two copies.*parent/,
  );
});
