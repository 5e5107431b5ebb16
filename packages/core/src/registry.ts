import type { Injector, OwnedLifetime, Registry } from '@ninelives/api';
import { ComponentProvider } from './components.js';
import { errorAt, fail } from './current.js';
import { ASYNC_DISPOSE } from './disposable.js';
import { check, checkFunction } from './errors.js';
import { hold, release } from './graph.js';
import { createKeyOf } from './keys.js';
import { Life, type Realm } from './life.js';
import { alive, allOrNothing, openChild, OwnedScope, within } from './lifetime.js';
import { REALM, type Family } from './recipe.js';

interface Registration {
  /** Missing while a lazy registration has not loaded. */
  make?: (provider: never) => unknown;
  fetch?: () => Promise<unknown>;
  fetching?: Promise<void>;
  making?: boolean;
  made?: { delegate: unknown };
}

/**
 * Binds injectors to a provider's components, and is the root of every lifetime.
 *
 * @example
 * ```ts
 * const registry = new DependencyRegistry(new AppProvider());
 * registry.register(ChatInjector, (provider) => ({ room: (id) => provider.room(id).provide() }));
 * ```
 */
export class DependencyRegistry<Provider = undefined> implements Registry, AsyncDisposable {
  /** For bindings: see `Registry.keyOf`. */
  readonly keyOf = createKeyOf();

  private readonly provider: Provider;
  private readonly parentRegistry: DependencyRegistry<unknown> | undefined;
  private readonly registrations = new Map<string, Registration>();
  private readonly fallbacks = new Map<string, Registration>();
  private readonly realm: Realm;
  /** The parent of open lifetimes, and so the holder of all that must close after them. */
  private readonly own: Life;
  /** Holds what `create` reads. */
  private readonly kept: Life;

  constructor(
    provider?: Provider,
    options: {
      /** Answers for the injectors that this registry lacks. This one ends with it, or sooner. */
      parent?: Registry;
      /** Gets the failures of disposers. Default: `console.error`. */
      onError?: (error: unknown) => void;
    } = {},
  ) {
    const { parent, onError } = options;
    check(!parent || parent instanceof DependencyRegistry, 'parent to be a DependencyRegistry');
    check(typeof provider !== 'function', 'a provider, not its class');
    if (onError) checkFunction(onError, 'onError');
    const above = parent && alive(parent.own);
    const realm = { onError, watch: undefined, delegateOf: this.delegateOf.bind(this) } as Realm;
    if (provider instanceof ComponentProvider) {
      if (((provider as Family['provider'])[REALM] ??= realm) !== realm) {
        fail('DUPLICATE', 'the provider has a registry');
      }
    }

    this.provider = provider as Provider;
    this.parentRegistry = parent;
    this.realm = realm;
    realm.root = new Life(realm, new OwnedScope('registry'), above?.graph.root);
    this.own = new Life(realm, new OwnedScope('registry'), above);
    if (above) hold(above, realm.root, false);
    hold(realm.root, this.own, false);
    this.kept = this.addHolder();
  }

  /** Calls `select` now, and holds what it reads until the registry ends. */
  create<T>(select: (provider: Provider) => T): T {
    checkFunction(select, 'select');
    return allOrNothing(this.kept, () => select(this.provider));
  }

  /** Says how to make an injector's delegate. `make` runs once, at the first injection. */
  register<D>(injector: Injector<D>, make: (provider: Provider) => NoInfer<D>): this {
    checkFunction(make, 'make');
    return this.enrol(injector, { make });
  }

  /** Like `register`, for wiring in a chunk of its own. The hooks suspend while it loads. */
  registerLazy<D>(
    injector: Injector<D>,
    load: () => Promise<(provider: Provider) => NoInfer<D>>,
  ): this {
    checkFunction(load, 'load');
    return this.enrol(injector, { fetch: load });
  }

  /** Fetches a lazy registration ahead of its use. After a failure, the next call tries again. */
  load(injector: Injector<unknown>): Promise<void> {
    const loaded = (async () => {
      const [, registration] = this.lookUp(injector);
      if (registration.make) return;
      await (registration.fetching ??= fetchInto(registration).finally(() => {
        registration.fetching = undefined;
      }));
    })();
    loaded.catch(() => {}); // A prefetch need not be awaited.
    return loaded;
  }

  /** Opens a lifetime. It ends when disposed, when `signal` aborts, or with the registry. */
  open(name?: string, options?: { signal?: AbortSignal }): OwnedLifetime {
    return openChild(this.own, name, options?.signal);
  }

  /** Ends every lifetime and all that they hold. The promise covers async disposers. */
  dispose(): Promise<void> {
    return (this.realm.root.scope as OwnedScope).dispose();
  }

  /** The same as `dispose`, for `await using`. */
  declare [Symbol.asyncDispose]: () => Promise<void>;

  static {
    this.prototype[ASYNC_DISPOSE] = this.prototype.dispose;
  }

  private addHolder(): Life {
    const life = new Life(this.realm, new OwnedScope('registry'));
    hold(this.own, life);
    return life;
  }

  private nameOf(injector: Injector<unknown>): string {
    check((injector as Partial<typeof injector> | undefined)?.injectWith, 'an injector');
    alive(this.own);
    return injector.name;
  }

  private enrol(injector: Injector<unknown>, registration: Registration): this {
    const name = this.nameOf(injector);
    if (this.registrations.has(name)) fail('DUPLICATE', name);
    this.registrations.set(name, registration);
    return this;
  }

  private lookUp(injector: Injector<unknown>): [DependencyRegistry<unknown>, Registration] {
    const name = this.nameOf(injector);
    const known = [];
    for (let at = this as DependencyRegistry<unknown> | undefined; at; at = at.parentRegistry) {
      const registration = at.registrations.get(name);
      if (registration) return [at, registration];
      known.push(at.registrations);
    }
    const { fallback } = injector;
    if (!fallback) {
      const names = known.flatMap((registrations) => [...registrations.keys()]);
      fail('NOT_REGISTERED', `${name} (registered: ${names.join(', ') || 'none'})`);
    }
    if (!this.fallbacks.has(name)) this.fallbacks.set(name, { make: () => fallback() });
    return [this, this.fallbacks.get(name)!];
  }

  private delegateOf<D>(injector: Injector<D>): D {
    const made = this.registrations.get(injector.name)?.made ?? this.makeDelegate(injector);
    return made.delegate as D;
  }

  private makeDelegate(injector: Injector<unknown>): { delegate: unknown } {
    const [registry, registration] = this.lookUp(injector);
    const { make, made } = registration;
    if (made) return made;
    if (registration.making) fail('CYCLE', `the delegate of ${injector.name}`);
    if (!make) throw Object.assign(errorAt('NOT_LOADED', injector.name), { injector });

    const life = registry.addHolder();
    registration.making = true;
    try {
      return (registration.made = {
        delegate: within(life, () => make(registry.provider as never)),
      });
    } catch (error) {
      release([life]);
      throw error;
    } finally {
      registration.making = false;
    }
  }
}

async function fetchInto(registration: Registration): Promise<void> {
  const make = await registration.fetch!();
  checkFunction(make, 'what load resolves to');
  registration.make = make as Registration['make'];
}
