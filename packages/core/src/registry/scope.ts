/*
 * An open scope is a vertex. The lifetimes that opened or joined it hold it, it holds the scope
 * around it, and it owns the delegates that were made for it.
 */
import type { Scope, Seam } from '@ninelives/api';
import { badArgument } from '../basics/arguments.js';
import { fail } from '../basics/errors.js';
import { createKeyOf } from '../basics/keys.js';
import { BaseLifetime, type Registry } from '../lifetimes/lifetime.js';

/** What a scoped `make` is told. It works when destructured, and as a key it compares by identity. */
export interface OpenScope<Key> {
  /** The key that the scope was opened with. */
  readonly key: Key;
  /** The key of the nearest such scope around this one. Throws `NO_SCOPE` if there is none. */
  outer<Outer>(scope: Scope<Outer>): Outer;
}

/** A class, since as a key a plain object would compare by content. Its name shows in such keys. */
const ScopeView = class OpenScope {
  constructor(
    readonly key: unknown,
    readonly outer: <Outer>(scope: Scope<Outer>) => Outer,
  ) {}
};

export class ScopeLifetime extends BaseLifetime implements Seam.OpenScope {
  readonly kind = 'scope';
  readonly view: OpenScope<unknown>;

  constructor(
    registry: Registry,
    override readonly name: string,
    /** Undefined for a private scope. */
    readonly key: unknown,
    readonly outer: ScopeLifetime | undefined,
    /** Its key as it was when given, spelled out. */
    readonly spelling: string,
  ) {
    super(registry, registry.root);
    this.view = new ScopeView(key, (scope) => {
      const wanted = nameOfScope(scope);
      const found = nearest(outer, wanted) ?? fail('NO_SCOPE', `${wanted}, around ${name}`);
      return found.key as never;
    });
  }

  admit(lifetime: BaseLifetime): void {
    this.assertOpen();
    lifetime.scope = this;
    lifetime.hold(this);
  }

  protected override failAsEnded(): never {
    fail('ENDED', `scope ${this.name}`);
  }
}

/** The open scopes of a tree of registries. */
export class Scopes {
  private readonly open = new Map<string, ScopeLifetime>();
  private readonly keyOf = createKeyOf();

  /** @param registry - The topmost, which outlasts every opening. */
  constructor(private readonly registry: Registry) {}

  /**
   * Puts a lifetime in a scope inside its present one, and opens that scope if need be.
   *
   * @param identity - What openings must have in common to share it, besides the name.
   */
  enter(lifetime: BaseLifetime, name: string, key: unknown, identity: unknown): void {
    const outer = lifetime.scope as ScopeLifetime | undefined;
    const spelling = this.keyOf(identity);
    const id = this.keyOf([outer, name]) + spelling;
    const known = this.open.get(id);
    if (known?.state === 'open') return known.admit(lifetime);

    const scope = new ScopeLifetime(this.registry, name, key, outer, spelling);
    this.open.set(id, scope);
    scope.onDispose(() => {
      if (this.open.get(id) === scope) this.open.delete(id);
    });
    this.registry.watcher?.built(scope);
    scope.admit(lifetime);
    if (outer) scope.hold(outer);
  }
}

export function nearest(from: Seam.OpenScope | undefined, name: string): ScopeLifetime | undefined {
  let scope = from;
  while (scope && scope.name !== name) scope = scope.outer;
  return scope as ScopeLifetime | undefined;
}

/** Scopes are known by name, as injectors are. */
export function nameOfScope(scope: unknown): string {
  const { name, open } = Object(scope) as Partial<Scope>;
  return typeof name === 'string' && open ? name : badArgument('scope', 'a Scope');
}
