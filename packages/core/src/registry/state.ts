import type { Seam } from '@ninelives/api';
import { checkFunction } from '../basics/arguments.js';
import { fail } from '../basics/errors.js';
import { end } from '../graph/release.js';
import { link } from '../graph/vertex.js';
import { runGuarded } from '../lifetimes/current.js';
import type { BaseLifetime, Registry } from '../lifetimes/lifetime.js';
import { OpenedLifetime } from '../lifetimes/opened.js';
import { Custody } from '../values/custody.js';
import { Registration, type Terms } from './registration.js';
import { Scopes, type ScopeLifetime } from './scope.js';

/** The key of a `DependencyRegistry`'s state. Registered, so that any copy of inspection finds it. */
export const STATE = /* @__PURE__ */ Symbol.for('ninelives.registry');

type Injector = Seam.Injectable<unknown>;
type OnError = (error: unknown, source: { path: readonly string[] }) => void;

/** All that lies behind a `DependencyRegistry`. */
export class RegistryState implements Registry {
  readonly tree: Registry['tree'] & { readonly scopes: Scopes };
  readonly root: OpenedLifetime;
  /** Holds what `create` reads. */
  readonly keeper: OpenedLifetime;
  watcher: Registry['watcher'] = undefined;
  readonly registrations = new Map<string, Registration>();
  private readonly fallbacks = new Map<string, Registration>();
  /** The names of the injectors that are made when their scope opens. */
  private readonly eager: string[] = [];

  constructor(
    readonly provider: unknown,
    readonly parent: RegistryState | undefined,
    private readonly options: { readonly onError?: OnError },
  ) {
    this.tree = parent?.tree ?? {
      delayed: new Set(),
      custody: new Custody(),
      failedReads: undefined,
      outdating: undefined,
      scopes: new Scopes(this),
    };
    this.root = new OpenedLifetime('root', this, parent?.root);
    if (parent) link(parent.root, this.root, 'owns');
    else this.root.isRoot = true;
    this.keeper = new OpenedLifetime('create', this, this.root);
    link(this.root, this.keeper, 'owns');
  }

  register(injector: Injector, terms: Terms): void {
    const { name } = injector;
    if (this.registrations.has(name)) fail('DUPLICATE', name);
    this.registrations.set(name, new Registration(this, this.provider, injector, terms));
    if (terms.eager) this.eager.push(name);
  }

  /** The registration that answers for an injector: its own, an ancestor's, or the fallback. */
  registrationFor(injector: Injector): Registration {
    this.root.assertOpen();
    return this.find(injector.name) ?? this.fallbackFor(injector);
  }

  delegateFor<D>(injector: Seam.Injectable<D>, lifetime: BaseLifetime): D {
    return this.registrationFor(injector).delegateFor(lifetime) as D;
  }

  scopeNameOf(injector: Injector): string | undefined {
    return this.find(injector.name)?.terms.scopeName;
  }

  enterScope(lifetime: BaseLifetime, name: string, key: [] | [unknown]): void {
    const isPrivate = key.length === 0;
    if (!isPrivate && key[0] === undefined) fail('BAD_KEY', `scope ${name} was given undefined`);
    this.enter(lifetime, name, key[0], isPrivate ? lifetime : key[0]);
  }

  joinScope(lifetime: BaseLifetime, open: Seam.OpenScope): void {
    const scope = open as ScopeLifetime;
    lifetime.assertOpen();
    if (scope.registry.tree === this.tree) return scope.admit(lifetime);

    // It is of an unrelated registry, so this one opens its like.
    scope.assertOpen();
    if (scope.outer) this.joinScope(lifetime, scope.outer);
    this.enter(lifetime, scope.name, scope.key, scope.key === undefined ? scope : scope.key);
  }

  /** A scope may outlive this registry, but the delegates that were made here may not. */
  onEnd(): void {
    for (const { delegates } of this.registrations.values()) delegates.forEach(end);
  }

  guard(work: () => unknown, owner: BaseLifetime = this.root): Promise<unknown> | undefined {
    return runGuarded(owner, work, owner);
  }

  report(error: unknown, source?: Pick<BaseLifetime, 'path'>): void {
    const { onError } = this.options;
    try {
      if (onError) onError(error, { path: source?.path() ?? [] });
      else console.error(error);
    } catch (failure) {
      console.error(failure, error);
    }
  }

  private enter(lifetime: BaseLifetime, name: string, key: unknown, identity: unknown): void {
    lifetime.assertOpen();
    this.tree.scopes.enter(lifetime, name, key, identity);
    for (const injectorName of this.lineage().flatMap(({ eager }) => eager)) {
      const registration = this.find(injectorName)!;
      const { scopeName, eager } = registration.terms;
      if (!eager || scopeName !== name) continue;
      lifetime.assertOpen();
      registration.prepare(lifetime.scope as ScopeLifetime);
    }
  }

  private find(name: string): Registration | undefined {
    return this.registrations.get(name) ?? this.parent?.find(name);
  }

  private fallbackFor(injector: Injector): Registration {
    const { name, fallback } = injector;
    if (!fallback) {
      const known = this.lineage().flatMap(({ registrations }) => [...registrations.keys()]);
      fail('NOT_REGISTERED', `${name} (registered: ${known.join(', ')})`);
    }
    checkFunction('fallback', fallback);
    if (!this.fallbacks.has(name)) {
      const terms = { make: () => fallback() };
      this.fallbacks.set(name, new Registration(this, undefined, injector, terms));
    }
    return this.fallbacks.get(name)!;
  }

  /** This registry and its ancestors, the nearest first. */
  lineage(): RegistryState[] {
    return [this, ...(this.parent?.lineage() ?? [])];
  }
}

/** The state behind a `DependencyRegistry` of any copy of this package. */
export function stateOf(registry: unknown): RegistryState | undefined {
  return (registry as { [STATE]?: RegistryState } | undefined)?.[STATE];
}
