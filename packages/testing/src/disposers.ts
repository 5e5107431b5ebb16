import type { Seam } from '@ninelives/api';

/**
 * Notes each disposer that fails in a registry or its descendants. `onError` won't do: that of a
 * given registry is the app's own, and it also hears of failures that a test may cause on purpose.
 *
 * @returns A function that stops, and gives the failures.
 */
export function watchDisposers(registry: Seam.RegistryState): () => Error[] {
  const failures: Error[] = [];
  const listeners = (registry.tree.disposerListeners ??= new Set());

  function note(cause: unknown, owner: Seam.AnyLifetime): void {
    if (!isWithin(owner.registry, registry)) return;
    const name = owner.path().at(-1) ?? 'a lifetime';
    failures.push(new Error(`Disposing ${name} failed: ${describe(cause)}`, { cause }));
  }

  listeners.add(note);
  return () => {
    listeners.delete(note);
    return failures;
  };
}

function isWithin(inner: Seam.RegistryState | undefined, outer: Seam.RegistryState): boolean {
  return inner !== undefined && (inner === outer || isWithin(inner.parent, outer));
}

function describe(error: unknown): string {
  try {
    return String(error);
  } catch {
    return 'see the cause'; // Anything can be thrown, and not everything can be made text.
  }
}
