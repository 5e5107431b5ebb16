import type { Dep } from '@ninelives/api';
import {
  construct,
  evict,
  exclusive,
  keyedDep,
  lazyDep,
  override,
  rcDep,
  refresh,
  withAspect,
  type ComponentWrapper,
} from '@ninelives/core';
import { describe, expectTypeOf, test } from 'vitest';

declare class Http {
  get(url: string): Promise<string>;
}
declare class Poller {
  constructor(http: Http, seconds: number, onTick?: (count: number) => void);
  stop(): void;
}
declare const http: Dep<Http>;
declare const maybeHttp: Dep<Http | undefined>;
declare const seconds: Dep<number>;

describe('construct', () => {
  test('takes a dep or a value for each parameter, and gives a factory', () => {
    expectTypeOf(construct(Poller, http, 5)).toEqualTypeOf<() => Poller>();
    expectTypeOf(rcDep(construct(Poller, new Http(), seconds))).toEqualTypeOf<Dep<Poller>>();
    construct(Poller, http, 5, (count: number) => void count);
  });

  test('is checked against the constructor', () => {
    // @ts-expect-error: too few
    construct(Poller, http);
    // @ts-expect-error: too many
    construct(Poller, http, 5, undefined, 1);
    // @ts-expect-error: in the wrong order
    construct(Poller, seconds, http);
    // @ts-expect-error: a value of the wrong type
    construct(Poller, http, '5');
    // @ts-expect-error: possibly undefined
    construct(Poller, maybeHttp, 5);
    // @ts-expect-error: not a class
    construct(() => new Http());
  });
});

describe('override', () => {
  const room = {} as ComponentWrapper<
    { http: Dep<Http>; title: Dep<Promise<string>>; id: string },
    string
  >;

  test('gives each replacement its original', () => {
    override(room, {
      http: (original) => (expectTypeOf(original).toEqualTypeOf<Dep<Http>>(), original()),
      title: async (original) => (await original()).trim(),
    });
    override(room, { http: () => ({ get: async () => 'fake' }) });
  });

  test('gives that of a keyedDep the key too', () => {
    const app = {} as ComponentWrapper<{ poller: (every: number) => Poller; online: Dep<boolean> }>;
    override(app, {
      poller(original, every) {
        expectTypeOf([original, every] as const).toEqualTypeOf<readonly [Dep<Poller>, number]>();
        return original();
      },
      online: (original) => !original(),
    });
    // @ts-expect-error: of the wrong type
    override(app, { poller: () => new Http() });
    // @ts-expect-error: a plain dep has no key
    override(app, { online: (_: unknown, key: string) => !!key });
  });

  test('is checked against the component', () => {
    // @ts-expect-error: no such dep
    override(room, { socket: () => 1 });
    // @ts-expect-error: not a dep
    override(room, { id: () => 'a' });
    // @ts-expect-error: of the wrong type
    override(room, { http: () => ({}) });
    // @ts-expect-error: an async dep stays async
    override(room, { title: () => 'title' });
    // @ts-expect-error: a value instead of a factory
    override(room, { http: new Http() });
  });
});

describe('keyedDep', () => {
  const poller = keyedDep((every: number) => lazyDep(construct(Poller, http, every)));

  test('infers its key and its value', () => {
    expectTypeOf(poller).toEqualTypeOf<(key: number) => Poller>();
  });

  test('needs the right key, and a dep for it', () => {
    // @ts-expect-error: the key is missing
    poller();
    // @ts-expect-error: the key is a number
    poller('5');
    // @ts-expect-error: a value instead of a dep
    keyedDep((every: number) => new Poller(http(), every));
  });
});

test('withAspect keeps the type of its target, which is an object', () => {
  const traced = withAspect(new Http(), {
    before: ({ method }) => expectTypeOf(method).toEqualTypeOf<string>(),
    afterSuccess: ({ result }) => expectTypeOf(result).toBeUnknown(),
    afterError: ({ error }) => expectTypeOf(error).toBeUnknown(),
  });
  expectTypeOf(traced).toEqualTypeOf<Http>();
  // @ts-expect-error: not an object
  withAspect(1, {});
  // @ts-expect-error: no such hook
  withAspect(new Http(), { around() {} });
});

test('refresh and evict take a dep or a keyed one, and check the key', () => {
  const tasks = lazyDep(async () => ['task']);
  const row = keyedDep((id: number) => rcDep(() => id));
  expectTypeOf(refresh(tasks)).toEqualTypeOf<Promise<void>>();
  expectTypeOf(refresh(row, 1)).toEqualTypeOf<Promise<void>>();
  rcDep((lifetime) => refresh(lifetime));
  evict(tasks);
  evict(row);
  evict(row, 1);
  // @ts-expect-error -- The key is a number.
  void refresh(row, '1');
  // @ts-expect-error -- The key is a number.
  evict(row, '1');
  // @ts-expect-error -- A lifetime is no target of evict.
  rcDep((lifetime) => evict(lifetime));
});

test('refresh takes a keyedDep under any type that describes it', () => {
  const row = keyedDep((id: number) => rcDep(() => id));
  const asFunction: (id: number) => number = row;
  const asWrapper: ComponentWrapper<number, number> = row;
  expectTypeOf(refresh(asFunction, 1)).toEqualTypeOf<Promise<void>>();
  expectTypeOf(refresh(asWrapper)).toEqualTypeOf<Promise<void>>();
});

test('exclusive gives an async factory, whose disposer gets the value', () => {
  const dispose = (value: Http) => void value;
  expectTypeOf(rcDep(exclusive('http', http), { dispose })).toEqualTypeOf<Dep<Promise<Http>>>();
  expectTypeOf(rcDep(exclusive('http', async () => http()))).toEqualTypeOf<Dep<Promise<Http>>>();
});
