import type { Injector, OwnedLifetime, Registry } from '@ninelives/api';
import { checkArgument } from './arguments.js';
import { ComponentProvider } from './components.js';
import { fail } from './current.js';
import { ASYNC_DISPOSE } from './disposable.js';
import { InjectionError } from './errors.js';
import { end } from './graph.js';
import { createKeyOf } from './keys.js';
import { alive, allOrNothing, OwnedLife, type Life, type Realm } from './life.js';
import { UNLISTED } from './names.js';
import { INNER, type Inner } from './recipe.js';

type Make = (provider: never) => unknown;

export interface Registration {
  /** Missing until `loader` has given it. */
  make: Make | undefined;
  loader: (() => Promise<Make>) | undefined;
  loading?: Promise<Make>;
  making?: boolean;
  made?: [delegate: unknown];
  /** Holds what `make` reads, in the registry that it was registered with. */
  life: Life;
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
  readonly keyOf: (value: unknown) => string = createKeyOf();

  /** @internal */ readonly provider: Provider | undefined;
  /** @internal */ readonly options: Realm['options'];
  /** @internal */ readonly registrations = new Map<string, Registration>();
  /** @internal */ readonly fallbacks = new Map<string, Registration>();
  /** @internal */ readonly draining: Realm['draining'] = new Set();
  /** @internal */ watcher: Realm['watcher'] = undefined;
  /** @internal */ readonly inCharge: WeakSet<object>;
  /** @internal */ readonly root: Life;
  /** @internal Holds what `create` reads. Being older than any screen, it closes after them. */
  readonly kept: Life;

  constructor(
    provider?: Provider,
    options: {
      /** Answers for the injectors that this registry lacks. This one ends with it, or sooner. */
      parent?: Registry;
      /** Gets the failures of disposers. Default: `console.error`. */
      onError?: (error: unknown) => void;
    } = {},
  ) {
    checkArgument('provider', provider);
    checkArgument('options', options);
    if (
      provider instanceof ComponentProvider &&
      ((provider as Inner<Realm>)[INNER] ??= this) !== this
    ) {
      fail('DUPLICATE', 'provider');
    }
    const parent = options.parent as this | undefined;
    this.inCharge = parent?.inCharge ?? new WeakSet();
    this.provider = provider;
    this.options = options;
    this.root = new OwnedLife(this, parent?.root, UNLISTED);
    this.kept = this.open(UNLISTED) as OwnedLife;
  }

  /** Calls `select` now, and holds what it reads until the registry ends. */
  create<T>(select: (provider: Provider) => T): T {
    checkArgument('select', select);
    return allOrNothing(this.kept, () => select(this.provider!));
  }

  /** Says how to make an injector's delegate. `make` runs once, at the first injection. */
  register<D>(injector: Injector<D>, make: (provider: Provider) => NoInfer<D>): this {
    checkArgument('make', make);
    return this.enrol(this.registrations, injector, make);
  }

  /** Like `register`, for wiring in a chunk of its own. The hooks suspend while it loads. */
  registerLazy<D>(
    injector: Injector<D>,
    load: () => Promise<(provider: Provider) => NoInfer<D>>,
  ): this {
    checkArgument('load', load);
    return this.enrol(this.registrations, injector, undefined, load);
  }

  /** Fetches a lazy registration ahead of its use. After a failure, the next call tries again. */
  load(injector: Injector<unknown>): Promise<void> {
    const loaded = (async () => {
      const registration = this.lookUp(injector);
      try {
        const make = registration.make ?? (await (registration.loading ??= registration.loader!()));
        // Left unchecked, this would have a screen suspend and load for ever.
        if (typeof make !== 'function') fail('BAD_ARGUMENT', 'load');
        registration.make = make;
      } finally {
        registration.loading = undefined;
      }
    })();
    loaded.catch(() => {}); // A prefetch need not be awaited.
    return loaded;
  }

  /** Opens a lifetime. It ends when disposed, when `signal` aborts, or with the registry. */
  open(name?: string, options?: { signal?: AbortSignal }): OwnedLifetime {
    return this.root.open(name, options);
  }

  /** Ends every lifetime and all that they hold. The promise covers async disposers. */
  dispose(): Promise<void> {
    return end(this.root);
  }

  /** The same as `dispose`, for `await using`. */
  [ASYNC_DISPOSE](): Promise<void> {
    return end(this.root);
  }

  /** @internal */
  delegateOf<D>(injector: Injector<D>): D {
    const registration = this.lookUp(injector);
    const { make, life } = registration;
    if (registration.making) fail('CYCLE', injector.name);
    if (!make)
      throw Object.assign(new InjectionError('NOT_LOADED', injector.name), { unloaded: injector });
    registration.making = true;
    try {
      return (registration.made ??= [
        allOrNothing(life, () => make(life.graph.provider as never)),
      ])[0] as D;
    } finally {
      registration.making = false;
    }
  }

  /** @internal */
  enrol(
    table: Map<string, Registration>,
    injector: Injector<unknown>,
    make?: Make,
    loader?: Registration['loader'],
  ): this {
    const name = this.nameOf(injector);
    if (table.has(name)) fail('DUPLICATE', name);
    const life = this.open(UNLISTED) as OwnedLife;
    life.born = 0; // So that it closes after the screens that use it, however late it came.
    table.set(name, { make, loader, life });
    return this;
  }

  /** @internal */
  lookUp(injector: Injector<unknown>): Registration {
    const name = this.nameOf(injector);
    const known = [];
    for (let at = this as this | undefined; at; at = at.options.parent as this | undefined) {
      const registration = at.registrations.get(name);
      if (registration) return registration;
      known.push(...at.registrations.keys());
    }
    const fallback = injector.fallback;
    if (!fallback) fail('NOT_REGISTERED', `${name} (registered: ${known.join(', ')})`);
    checkArgument('fallback', fallback);
    if (!this.fallbacks.has(name)) this.enrol(this.fallbacks, injector, () => fallback());
    return this.fallbacks.get(name)!;
  }

  /** @internal */
  nameOf(injector: Injector<unknown> | undefined): string {
    alive(this.root);
    // Checked in production too, where a circular import can bite for the first time.
    return injector?.injectWith ? injector.name : fail('BAD_ARGUMENT', 'injector');
  }
}
