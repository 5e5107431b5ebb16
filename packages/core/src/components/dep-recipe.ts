import type { Lifetime } from '@ninelives/api';
import { fail } from '../basics/errors.js';
import type { Entry, Instance, Options, Recipe } from '../deps/instance.js';
import { keyIn, propertyName, withKey } from '../deps/names.js';
import { read } from '../deps/read.js';
import { development } from '../development/index.js';
import { current, disposing } from '../lifetimes/current.js';
import { handleOf } from '../lifetimes/handle.js';
import type { Registry } from '../lifetimes/lifetime.js';
import { tag, tagOf } from '../values/tags.js';
import type { ComponentRecipe } from './component.js';

export type DepKind = 'newDep' | 'lazyDep' | 'rcDep';
export type Factory = (lifetime: Lifetime) => unknown;
export type Component = Instance & { readonly recipe: ComponentRecipe };

/** The component whose builder is running. */
export function currentComponent(): Component {
  return current?.kind === 'component' ? (current as Component) : fail('NO_COMPONENT');
}

/** The recipe behind a dep. Any other value has none. */
export function recipeOf(value: unknown): DepRecipe | undefined {
  return typeof value === 'function' ? tagOf(value, DepRecipe) : undefined;
}

export class DepRecipe implements Recipe {
  /** The function that users call. */
  readonly dep: () => unknown;
  ordinal: number;
  instance: Instance | undefined = undefined;
  status: Recipe['status'] = 'unread';
  /** Set by a `keyedDep`, whose property then names it. */
  entry: (Entry & { readonly keyed: unknown }) | undefined = undefined;
  declare isEager?: true;

  constructor(
    readonly kind: DepKind,
    readonly component: Component,
    public make: Factory,
    readonly options: Options,
  ) {
    this.ordinal = ++component.recipe.depCount;
    this.dep = tag(this.createDep(), this);
  }

  get wrapper(): object {
    return this.component.recipe.wrapper;
  }

  /** Has it built with its component, unless that is past. */
  makeEager(): void {
    if (this.component.status !== 'building') return;
    this.isEager = true;
    (this.component.recipe.eager ??= []).push(this.dep);
  }

  /** A bound function is smaller, but only a closure lets the engine inline the read of a built value. */
  private createDep(): () => unknown {
    return this.kind === 'lazyDep' ? () => this.readLazy() : this.read.bind(this);
  }

  private read(): unknown {
    return read(this);
  }

  /**
   * With no holder to note, a built lazyDep is just its value. That lets disposers read it up to the
   * moment that it closes, which is after its component has ended.
   */
  private readLazy(): unknown {
    if (current) return read(this);
    const stale = disposing?.registry.tree.outdating?.heldByDisposer(this);
    const instance = (stale as Instance | undefined) ?? this.instance;
    return instance && instance.status !== 'building' ? instance.value : read(this);
  }

  registryFor(): Registry {
    return this.component.registry;
  }

  produce(instance: Instance): unknown {
    development?.checkKey(this.component.recipe);
    const { make } = this;
    return make(handleOf(instance));
  }

  ownName(): string {
    return this.options.name ?? propertyName(this.component.value, this.entry?.keyed ?? this.dep);
  }

  name(): string {
    return `${this.component.recipe.name()}.${withKey(this.ownName(), keyIn(this.entry))}`;
  }
}
