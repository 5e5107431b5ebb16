import type { Injector, OpenOptions, OwnedLifetime, Registry, Scope } from '@ninelives/api';
import { badArgument, checkFunction, checkOptions } from '../basics/arguments.js';
import { fail } from '../basics/errors.js';
import { createKeyOf } from '../basics/keys.js';
import { ComponentProvider, isForeignProvider } from '../components/provider.js';
import { OwnedHandle } from '../lifetimes/handle.js';
import { openChild } from '../lifetimes/opened.js';
import { ASYNC_DISPOSE, followPolyfill } from '../values/disposables.js';
import { TAG } from '../values/tags.js';
import { keepSelected } from './create.js';
import type { Make, Terms } from './registration.js';
import { nameOfScope, type OpenScope } from './scope.js';
import { RegistryState, STATE, stateOf } from './state.js';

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

  /** @internal */
  readonly [STATE]: RegistryState;

  constructor(
    provider?: Provider,
    options: {
      /** Answers for the injectors that this registry lacks. This one ends with it, or sooner. */
      parent?: Registry;
      /**
       * Gets the failures of disposers, of refreshes, and of what follows an invalidation, each with
       * the path of what failed, such as `['room("a").repo']`. Default: `console.error`.
       */
      onError?: (error: unknown, source: { path: readonly string[] }) => void;
    } = {},
  ) {
    checkOptions(options);
    checkProvider(provider);
    followPolyfill(DependencyRegistry.prototype);
    this[STATE] = new RegistryState(provider, parentState(options.parent), options);
    if (provider instanceof ComponentProvider) provider[TAG](this[STATE]);
  }

  /**
   * Calls `select` now, and holds what it reads until the registry ends. If some of that is
   * invalidated or refreshed, it calls `select` again.
   */
  create<T>(select: (provider: Provider) => T): T {
    checkFunction('select', select);
    const { keeper, provider } = this[STATE];
    return keepSelected(keeper, () => select(provider as Provider));
  }

  /** Says how to make an injector's delegate. `make` runs once, at the first injection. */
  register<D, Given extends Injector<D> = never, Rest extends unknown[] = Untyped<Given>>(
    injector: Injector<D> | Given,
    make: ((provider: Provider, ...rest: Rest) => NoInfer<D>) & Unscoped<Rest>,
  ): this;
  /**
   * Says how to make an injector's delegate for each open scope. What `make` reads is held for as
   * long as that scope is open.
   */
  register<D, Key>(
    injector: Injector<D>,
    make: (provider: Provider, scope: OpenScope<NoInfer<Key>>) => NoInfer<D>,
    options: {
      scope: Scope<Key>;
      /** Makes the delegate when the scope opens, and not at the first injection. */
      eager?: boolean;
    },
  ): this;
  register(injector: Injector<unknown>, make: Make, options?: Scoping): this {
    checkFunction('make', make);
    const terms = { make, scopeName: scopeNameIn(options), eager: options?.eager };
    enrol(this[STATE], injector, terms);
    return this;
  }

  /** Like `register`, for wiring in a chunk of its own. The hooks suspend while it loads. */
  registerLazy<D, Given extends Injector<D> = never, Rest extends unknown[] = Untyped<Given>>(
    injector: Injector<D> | Given,
    load: (() => Promise<(provider: Provider, ...rest: Rest) => NoInfer<D>>) & Unscoped<Rest>,
  ): this;
  /** Like `register` with a scope, for wiring in a chunk of its own. */
  registerLazy<D, Key>(
    injector: Injector<D>,
    load: () => Promise<(provider: Provider, scope: OpenScope<NoInfer<Key>>) => NoInfer<D>>,
    options: { scope: Scope<Key> },
  ): this;
  registerLazy(injector: Injector<unknown>, load: () => Promise<Make>, options?: Scoping): this {
    checkFunction('load', load);
    if (options?.eager) fail('BAD_ARGUMENT', 'a lazy registration cannot be eager');
    enrol(this[STATE], injector, { fetch: load, scopeName: scopeNameIn(options) });
    return this;
  }

  /** Fetches a lazy registration ahead of its use. After a failure, the next call tries again. */
  load(injector: Injector<unknown>): Promise<void> {
    const loaded = load(this[STATE], injector);
    loaded.catch(() => {}); // A prefetch need not be awaited.
    return loaded;
  }

  /** Opens a lifetime. It ends when disposed, when `signal` aborts, or with the registry. */
  open(name?: string, options?: OpenOptions): OwnedLifetime {
    return new OwnedHandle(openChild(this[STATE].root, name, options));
  }

  /** Ends every lifetime and all that they hold. The promise covers async disposers. */
  dispose(): Promise<void> {
    return this[STATE].root.dispose();
  }

  /** The same as `dispose`, for `await using`. */
  [ASYNC_DISPOSE](): Promise<void> {
    return this[STATE].root.dispose();
  }
}

/** Refuses a `make` that needs more than the provider, with an error that says what is missing. */
type Unscoped<Rest> = [] extends Rest
  ? unknown
  : 'make is given a scope only if { scope } follows it';

/**
 * Types the surplus parameters of a `make`, so that they are no errors of their own. Where a call
 * states its type arguments, `Given` is not inferred, nor would they be, so none are allowed.
 */
type Untyped<Given> = [Given] extends [never] ? [] : never[];

interface Scoping {
  readonly scope: unknown;
  readonly eager?: boolean;
}

/** A `scope` that is undefined is refused, since a circular import would make it so. */
function scopeNameIn(options: Scoping | undefined): string | undefined {
  checkOptions(options);
  return options && nameOfScope(options.scope);
}

function enrol(state: RegistryState, injector: Injector<unknown>, terms: Terms): void {
  state.root.assertOpen();
  checkInjector(injector);
  state.register(injector, terms);
}

async function load(state: RegistryState, injector: Injector<unknown>): Promise<void> {
  checkInjector(injector);
  await state.registrationFor(injector).load();
}

function checkInjector(injector: Partial<Injector<unknown>> | undefined): void {
  if (!injector?.injectWith) badArgument('injector', 'an Injector');
}

function checkProvider(provider: unknown): void {
  if (typeof provider === 'function') badArgument('provider', 'an instance, not a class');
  if (isForeignProvider(provider)) failAsCopy('provider');
  if (provider instanceof ComponentProvider && provider[TAG]()) fail('DUPLICATE', 'provider');
}

function parentState(parent: Registry | undefined): RegistryState | undefined {
  if (parent === undefined) return undefined;
  const state = stateOf(parent) ?? badArgument('parent', 'a DependencyRegistry');
  if (!(state instanceof RegistryState)) failAsCopy('parent');
  state.root.assertOpen();
  return state;
}

/** Each copy has a current lifetime of its own, so one cannot hold what the other builds. */
function failAsCopy(argument: string): never {
  fail(
    'DUPLICATE',
    `two copies of @ninelives/core are loaded, and the ${argument} is from the other`,
  );
}
