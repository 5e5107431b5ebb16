import type { Injector } from '@ninelives/api';
import { badArgument } from './errors.js';

/** Any member may be left out, at any depth, also from what a method returns or a promise gives. */
type PartOf<T> = unknown extends T
  ? T
  : T extends (...args: infer Args) => infer Result
    ? (...args: Args) => PartOf<Result>
    : T extends Promise<infer Value>
      ? Promise<PartOf<Value>>
      : { [Name in keyof T]?: PartOf<T[Name]> };

/** What `fake` gives, for `createHarness`. Any number of harnesses may share one. */
export interface Fake {
  readonly injector: Injector<unknown>;
  readonly delegate: unknown;
}

/**
 * Stands in for an injector's delegate, whether or not the real one is lazy or needs a scope. Give
 * just what the test uses: the rest may be left out, and what is given is checked.
 *
 * @example
 * ```ts
 * fake(ChatInjector, { room: (id) => ({ title: `Room ${id}` }) });
 * ```
 */
export function fake<Delegate>(
  injector: Injector<Delegate>,
  methods: NoInfer<PartOf<Delegate>>,
): Fake {
  if (!isInjector(injector)) badArgument('injector', 'an Injector');
  if (methods === undefined || methods === null) badArgument('methods', 'an object');
  return { injector, delegate: methods };
}

export function isFake(value: Partial<Fake> | undefined): boolean {
  return isInjector(value?.injector);
}

function isInjector(value: Partial<Injector<unknown>> | undefined): boolean {
  return typeof value?.injectWith === 'function';
}
