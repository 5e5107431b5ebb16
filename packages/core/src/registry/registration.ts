import type { Seam } from '@ninelives/api';
import { fail, InjectionError } from '../basics/errors.js';
import { end } from '../graph/release.js';
import { link, tick } from '../graph/vertex.js';
import { asRead } from '../lifetimes/after-read.js';
import { within } from '../lifetimes/current.js';
import { BaseLifetime, type Registry } from '../lifetimes/lifetime.js';
import { nearest, type ScopeLifetime } from './scope.js';

export type Make = (provider: never, scope: never) => unknown;

/** Where a registration's `make` comes from, and what it is for. */
export interface Terms {
  readonly make?: Make;
  readonly fetch?: () => Promise<Make>;
  readonly scopeName?: string;
  readonly eager?: boolean;
}

/** How one injector's delegates are made, and those that have been. */
export class Registration {
  /** By scope. An injector with no scope has one, under `undefined`. */
  readonly delegates = new Map<ScopeLifetime | undefined, Delegate>();
  private make: Make | undefined;
  private fetching: Promise<Make> | undefined;

  constructor(
    readonly registry: Registry,
    private readonly provider: unknown,
    readonly injector: Seam.Injectable<unknown>,
    readonly terms: Terms,
  ) {
    this.make = terms.make;
  }

  async load(): Promise<void> {
    try {
      const make = this.make ?? (await (this.fetching ??= this.terms.fetch!()));
      // Left unchecked, this would have a screen suspend and load for ever.
      if (typeof make !== 'function') fail('BAD_ARGUMENT', 'expected load to give a function');
      this.make = make;
    } finally {
      this.fetching = undefined;
    }
  }

  /** Gives the delegate for an injection. That holds it, so that it learns if the delegate goes stale. */
  delegateFor(lifetime: BaseLifetime): unknown {
    const { scopeName } = this.terms;
    if (scopeName === undefined) return this.delegateIn(undefined, lifetime);
    const scope = nearest(lifetime.scope, scopeName);
    if (!scope) fail('NO_SCOPE', `injector ${this.injector.name} needs scope ${scopeName}`);
    return this.delegateIn(scope, lifetime);
  }

  /** Makes the delegate for a scope ahead of its use. */
  prepare(scope: ScopeLifetime): void {
    if (!this.delegates.has(scope)) this.makeDelegate(scope, undefined);
  }

  private delegateIn(scope: ScopeLifetime | undefined, user: BaseLifetime): unknown {
    const delegate = this.delegates.get(scope);
    if (!delegate) return this.makeDelegate(scope, user);
    if (!delegate.isMade) fail('CYCLE', this.injector.name);
    user.hold(delegate);
    return delegate.value;
  }

  private makeDelegate(scope: ScopeLifetime | undefined, user: BaseLifetime | undefined): unknown {
    const make = this.make ?? this.failAsNotLoaded();
    const delegate = new Delegate(this, scope);
    this.delegates.set(scope, delegate);
    link(scope ?? this.registry.root, delegate, 'owns');
    if (scope) link(delegate, scope, 'uses');
    user?.hold(delegate);

    const args = (scope ? [this.provider, scope.view] : [this.provider]) as [never, never];
    return asRead(() => {
      try {
        delegate.value = within(delegate, () => make(...args));
      } catch (error) {
        end(delegate);
        throw error;
      }
      delegate.isMade = true;
      if (delegate.state === 'open') delegate.born = tick();
      return delegate.value;
    });
  }

  private failAsNotLoaded(): never {
    const error: Seam.NotLoaded = Object.assign(
      new InjectionError('NOT_LOADED', this.injector.name),
      {
        unloaded: this.injector,
      },
    );
    throw error;
  }
}

/** The lifetime of a delegate, which holds what its `make` read. Its registry or scope owns it. */
export class Delegate extends BaseLifetime {
  readonly kind = 'delegate';
  value: unknown = undefined;
  isMade = false;

  constructor(
    readonly registration: Registration,
    override readonly scope: ScopeLifetime | undefined,
  ) {
    super(registration.registry, registration.registry.root);
  }

  /** Has the next injection make a new one. */
  forget(): void {
    const { delegates } = this.registration;
    if (delegates.get(this.scope) === this) delegates.delete(this.scope);
  }

  override path(): readonly string[] {
    return [this.registration.injector.name];
  }

  /** Screens and what `create` holds go first, however late the delegate was made. */
  override closesLast(): boolean {
    return !this.scope && !this.registry.tree.outdating?.isOutdated(this);
  }

  override onEnd(): void {
    this.forget();
  }
}
