import { KeyTable } from '../basics/key-table.js';
import type { Period } from '../deps/grace.js';
import type { Entry, Instance, Options, Recipe } from '../deps/instance.js';
import { keyIn, propertyName, withKey } from '../deps/names.js';
import { read } from '../deps/read.js';
import { development } from '../development/index.js';
import type { BaseLifetime, Registry } from '../lifetimes/lifetime.js';
import { tag } from '../values/tags.js';

/** Gives a provider's registry, which is the first that it has been called with. */
export type Seat = (registry?: Registry) => Registry | undefined;

interface WrapperOptions extends Options {
  readonly key?: (key: never) => unknown;
}

/** What lies behind a `componentWrapper` field: the components of one declaration, by key. */
export class Wrapper {
  readonly table = new KeyTable<ComponentRecipe>();
  /** The periods of its idle components, the longest idle first. */
  readonly idle = new Set<Period>();
  /** The function that users call. */
  readonly get: (key: unknown) => unknown;

  constructor(
    readonly provider: object,
    readonly seat: Seat,
    public build: (key: never) => unknown,
    readonly options: WrapperOptions,
  ) {
    this.get = tag((key: unknown) => read(this.recipeFor(key)), this);
  }

  idOf(key: unknown): unknown {
    return this.table.idOf(this.options.key ? this.options.key(key as never) : key);
  }

  private recipeFor(key: unknown): ComponentRecipe {
    const id = this.idOf(key);
    const known = this.table.entries.get(id);
    if (known?.instance!.state === 'open') {
      development?.checkKey(known);
      return known;
    }
    const recipe = new ComponentRecipe(this, key, { table: this.table, id });
    development?.noteKey(recipe);
    return recipe;
  }
}

/** The recipe for one key. It is followed once: the next component for that key gets a new one. */
export class ComponentRecipe implements Recipe {
  readonly kind = 'component';
  readonly component = undefined;
  readonly ordinal = 0;
  readonly options: Options;
  instance: Instance | undefined = undefined;
  status: Recipe['status'] = 'unread';
  eager: (() => unknown)[] | undefined = undefined;
  /** How many deps its builder has defined. */
  depCount = 0;

  constructor(
    readonly wrapper: Wrapper,
    readonly key: unknown,
    readonly entry: Entry,
  ) {
    this.options = wrapper.options;
  }

  get idle(): Set<Period> {
    return this.wrapper.idle;
  }

  /** A provider that no registry was given, such as one made in a lazy chunk, serves its reader's. */
  registryFor(reader: BaseLifetime | undefined): Registry {
    return this.wrapper.seat() ?? reader!.registry;
  }

  produce(): unknown {
    const { build } = this.wrapper;
    return build(this.key as never);
  }

  ownName(): string {
    return this.options.name ?? propertyName(this.wrapper.provider, this.wrapper.get);
  }

  name(): string {
    return withKey(this.ownName(), keyIn(this.entry));
  }
}
