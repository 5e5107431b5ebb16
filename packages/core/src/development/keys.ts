import { warnOnce, type Subject } from './warn.js';

interface Component extends Subject {
  readonly key: unknown;
  readonly instance: { readonly state: string } | undefined;
  readonly wrapper: { idOf(key: unknown): unknown };
  readonly entry: { readonly id: unknown } | undefined;
}

/** For each wrapper, the component that each key object was last given to. */
const keyed = /* @__PURE__ */ new WeakMap<object, WeakMap<object, Component>>();

/** To be called for a new component. An object that has been changed may be the key of an older one. */
export function noteKey(component: Component): void {
  const { key, wrapper } = component;
  if (typeof key !== 'object' || key === null) return;
  const components = keyed.get(wrapper) ?? new WeakMap<object, Component>();
  const earlier = components.get(key);
  if (earlier) checkKey(earlier);
  keyed.set(wrapper, components.set(key, component));
}

/** To be called when a component ends. A weak map's table would grow until the next collection. */
export function forgetKey(component: Subject & { key?: unknown }): void {
  const components = keyed.get(component.wrapper);
  const key = component.key as object;
  if (components?.get(key) === component) components.delete(key);
}

/** Warns if the key of a live component no longer reads as it did when it was given. */
export function checkKey(component: Component): void {
  if (typeof component.key !== 'object' || component.instance?.state !== 'open') return;
  if (hasChanged(component)) {
    warnOnce(
      component,
      'key',
      () =>
        `the key of ${component.name()} has been changed since it was given. The component is ` +
        'still filed under the old content, while its builder and factories see the new. Pass a ' +
        'copy, or an id.',
    );
  }
}

function hasChanged({ wrapper, key, entry }: Component): boolean {
  try {
    return !Object.is(wrapper.idOf(key), entry!.id);
  } catch {
    return true; // It is no longer a key at all.
  }
}
