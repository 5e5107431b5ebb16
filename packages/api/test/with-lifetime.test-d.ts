import { withLifetime, type Lifetime, type OwnedLifetime, type Registry } from '@ninelives/api';
import { expectTypeOf, test } from 'vitest';

declare const registry: Registry;
declare const lifetime: Lifetime;
declare const owned: OwnedLifetime;
declare const signal: AbortSignal;

test('the result is always one promise', () => {
  expectTypeOf(withLifetime(registry, () => 1)).toEqualTypeOf<Promise<number>>();
  expectTypeOf(withLifetime(lifetime, async () => 'a')).toEqualTypeOf<Promise<string>>();
  const either = (): number | Promise<string> => 1;
  expectTypeOf(withLifetime(owned, either, { signal })).toEqualTypeOf<Promise<number | string>>();
});

test('the work gets a lifetime that it may not end', () => {
  void withLifetime(registry, (own) => expectTypeOf(own).toEqualTypeOf<Lifetime>());
});

test('the arguments are checked', () => {
  // @ts-expect-error: the parent is missing
  void withLifetime(() => 1);
  // @ts-expect-error: the work has been called already
  void withLifetime(registry, Promise.resolve(1));
  // @ts-expect-error: the signal belongs in an object
  void withLifetime(registry, () => 1, signal);
  // @ts-expect-error: a call does not follow what it holds
  void withLifetime(registry, () => 1, { onStale() {} });
});
