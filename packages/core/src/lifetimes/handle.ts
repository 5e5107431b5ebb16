/*
 * What users get as a `Lifetime`. They keep it in their services, which are then logged, frozen and
 * made reactive. So its one field is a function, which none of those looks into, and which a `Proxy`
 * passes on as it is. The members of the interface are getters, so that they work when destructured.
 */
import type { Lifetime, OwnedLifetime, Seam } from '@ninelives/api';
import { checkFunction } from '../basics/arguments.js';
import { fail } from '../basics/errors.js';
import { end } from '../graph/release.js';
import { ASYNC_DISPOSE, DISPOSE, followPolyfill } from '../values/disposables.js';
import { allOrNothing } from './all-or-nothing.js';
import { current, within } from './current.js';
import type { BaseLifetime } from './lifetime.js';
import { openChild, type OpenedLifetime } from './opened.js';

const BEHIND = /* @__PURE__ */ Symbol('lifetime');

function itself<T>(this: T): T {
  return this;
}

export class Handle<Behind extends BaseLifetime = BaseLifetime> implements Lifetime, Seam.Handle {
  private readonly [BEHIND]: () => Behind;

  constructor(lifetime: Behind) {
    this[BEHIND] = (itself<Behind>).bind(lifetime); // Half the size of a closure.
    lifetime.handle = this;
  }

  seam(): Behind {
    return this[BEHIND]();
  }

  get ended(): boolean {
    return this.seam().claim().ended;
  }

  get signal(): AbortSignal {
    return this.seam().claim().signal;
  }

  get onDispose(): Lifetime['onDispose'] {
    return (cleanup) => {
      checkFunction('cleanup', cleanup);
      this.seam().claim().onDispose(cleanup);
    };
  }

  get run(): Lifetime['run'] {
    return (work) => {
      checkFunction('work', work);
      const lifetime = this.seam().claim();
      lifetime.assertOpen();
      return within(lifetime, work);
    };
  }

  get open(): Lifetime['open'] {
    return (name, options) => new OwnedHandle(openChild(this.seam().claim(), name, options));
  }

  inject<D, T>(injector: Seam.Injectable<D>, select: (delegate: D, lifetime: Lifetime) => T): T {
    checkFunction('select', select);
    const lifetime = this.seam().claim();
    const { registry } = this.seam();
    return allOrNothing(lifetime, () => select(registry.delegateFor(injector, lifetime), this));
  }
}

export class OwnedHandle extends Handle<OpenedLifetime> implements OwnedLifetime, Seam.OwnedHandle {
  constructor(lifetime: OpenedLifetime) {
    super(lifetime);
    followPolyfill(OwnedHandle.prototype);
  }

  get dispose(): OwnedLifetime['dispose'] {
    return () => this.seam().dispose();
  }

  [DISPOSE](): void {
    end(this.seam());
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.seam().dispose();
  }

  enterScope(name: string, ...key: [] | [unknown]): void {
    const lifetime = this.seam();
    lifetime.registry.enterScope(lifetime, name, key);
  }
}

/** The same each time. */
export function handleOf(lifetime: BaseLifetime): Lifetime {
  return lifetime.handle ?? new Handle(lifetime);
}

/** The lifetime of the running injection, builder or factory. Throws `NO_LIFETIME` outside one. */
export function currentLifetime(): Lifetime {
  return current ? handleOf(current.claim()) : fail('NO_LIFETIME', 'currentLifetime()');
}
