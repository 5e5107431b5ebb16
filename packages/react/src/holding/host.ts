import type { Injector, Registry, Seam } from '@ninelives/api';
import * as React from 'react';
import { errorFor } from '../calls/errors.js';
import { attemptsOf, now, type Attempts, type Place } from './attempts.js';
import type { Mountable } from './use-mount.js';
import type { ScreenLifetime } from './lifetime.js';
import type { Wait } from '../waiting/wait.js';

/** What a RegistryProvider was given. The ScopeProviders below it pass it on. */
interface Settings {
  readonly registry: Registry;
  readonly abandonAfter: number;
  /** Stands for the React root: the same over the retries of a provider that has not committed. */
  readonly root: object;
}

/** How a provider holds the scope that its children are in. */
export interface Opening {
  readonly lifetime: ScreenLifetime;
  /** The name of the scope, unless it only passes on the one that it is in itself. */
  readonly name?: string;
  readonly isPrivate?: boolean;
  /** What the loads of a private scope wait for, if its provider has yet to mount. */
  readonly mounting?: Wait;
}

/** What a provider tells the hooks below it. */
export class Host implements Settings, Place, Mountable {
  readonly registry: Registry;
  readonly abandonAfter: number;
  readonly root: object;
  readonly outer: Host | undefined;
  readonly opening: Opening | undefined;
  /** The innermost scope. */
  readonly scope: Seam.OpenScope | undefined;
  readonly attempts: Attempts;
  readonly renderedAt = now();
  committedAt: number | undefined;
  effects = 0;
  private hasDeparted = false;

  constructor(settings: Settings, outer: Host | undefined, opening?: Opening) {
    this.registry = settings.registry;
    this.abandonAfter = settings.abandonAfter;
    this.root = settings.root;
    this.outer = outer;
    this.opening = opening;
    this.scope = opening?.lifetime.seam().scope;
    this.attempts = outer?.attempts ?? attemptsOf(settings.registry);
  }

  get provides(): object {
    return this.scope ?? this.registry;
  }

  /** A private scope is also over once its opening has been released, as no retry can find it. */
  get isOver(): boolean {
    return this.hasDeparted || (!!this.opening?.isPrivate && this.opening.lifetime.ended);
  }

  commit(): void {
    this.committedAt ??= now();
    this.opening?.mounting?.finish();
  }

  release(): void {
    this.hasDeparted = true;
    this.attempts.noteDeparture(this);
  }

  /** The nearest open scope of the kind that `injector` is registered with. */
  scopeOf(injector: Injector<unknown>): Seam.OpenScope | undefined {
    const name = this.opening?.lifetime.seam().registry.scopeNameOf(injector);
    if (name === undefined) return undefined;
    let scope = this.scope;
    while (scope && scope.name !== name) scope = scope.outer;
    return scope;
  }
}

export const HostContext = /* @__PURE__ */ React.createContext<Host | undefined>(undefined);

export function useHost(): Host {
  const host = React.useContext(HostContext);
  if (host) return host;
  const causes = 'no RegistryProvider above, or two copies of @ninelives/react';
  throw errorFor('NO_REGISTRY', 'provider', causes);
}
