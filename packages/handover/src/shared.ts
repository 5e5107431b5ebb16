/*
 * An app may hold two copies of this package: one that its server imports, and one in a bundle, as
 * with Vite's `ssr.noExternal`. So what is known of a registry or a page is not kept in a module.
 * The copies meet on the global object, in tables that keep nothing alive.
 */

type Tables = Record<symbol, WeakMap<object, unknown> | undefined>;

/** What all copies know of `owner` under this topic. It starts as what `create` gives. */
export function shared<T>(topic: string, owner: object, create: () => T): T {
  const key = Symbol.for(`ninelives.handover.${topic}`);
  const table = ((globalThis as Tables)[key] ??= new WeakMap());
  if (!table.has(owner)) table.set(owner, create());
  return table.get(owner) as T;
}
