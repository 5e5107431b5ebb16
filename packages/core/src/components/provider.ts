import { checkFunction, checkOptions } from '../basics/arguments.js';
import type { Registry } from '../lifetimes/lifetime.js';
import { TAG } from '../values/tags.js';
import { Wrapper, type Seat } from './component.js';

/** Gives the component for a key, building it if need be. The current lifetime holds it. */
export type ComponentWrapper<Component, Key = void> = (key: Key) => Component;

/**
 * The key of a builder that states none. Either branch means `void`, but the first puts the fix in
 * each error about the key. TypeScript takes it when it has to type the builder's parameter, since
 * it does so before it knows the component.
 */
type DefaultKey<Component> = unknown extends Component
  ? void | (void & { 'Annotate the key in the builder given to componentWrapper': true })
  : void;

/** The base of the class that lists an app's components, each as a `componentWrapper` field. */
export class ComponentProvider {
  /** @internal */
  readonly [TAG] = createSeat();

  /**
   * Declares a component: a group of deps, built once for each key, that ends with its last holder.
   *
   * @param build - Defines the deps and returns them. The component holds what this reads.
   */
  protected componentWrapper<Component, Key = DefaultKey<Component>>(
    build: (key: Key) => Component,
    options: {
      /** For errors and inspection. Default: the provider's field. */
      name?: string;
      /** How many milliseconds an unheld component stays, to be reused. May be `Infinity`. */
      keepAlive?: number;
      /** How many components may be in their `keepAlive` period. The longest idle goes first. */
      maxIdle?: number;
      /** Maps a key to what it is compared by, such as a class instance to its id. */
      key?: (key: Key) => unknown;
    } = {},
  ): ComponentWrapper<Component, Key> {
    checkFunction('the builder', build);
    checkOptions(options);
    return new Wrapper(this, this[TAG], build, options).get as ComponentWrapper<Component, Key>;
  }
}

/** A closure, since the provider may be frozen, to any depth, before a registry is given it. */
function createSeat(): Seat {
  let seated: Registry | undefined;
  return (registry) => (seated ??= registry);
}

/** Whether an object was made from the `ComponentProvider` of another copy of this package. */
export function isForeignProvider(provider: unknown): boolean {
  if (provider instanceof ComponentProvider) return false;
  for (let at = Object(provider); at; at = Object.getPrototypeOf(at)) {
    if (Object.hasOwn(at, 'componentWrapper')) return true;
  }
  return false;
}
