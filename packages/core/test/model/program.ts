// Random apps, and random things to do with them. Every index wraps round, so any program is valid.
import fc from 'fast-check';

/** A read of a component, or of one of its deps. */
export interface Read {
  /**
   * How the component is found: by its wrapper, by that of the parent registry, as the reader's
   * own, or as a reference that was kept from its latest build.
   */
  via: 'wrapper' | 'parent' | 'own' | 'kept';
  component: number;
  key: number;
  dep: number | undefined;
}

export type Verb = 'invalidate' | 'refresh' | 'evict';

/** What a program, a factory or a disposer can do. */
export type Action =
  | { type: 'mount'; registry: number; reads: Read[] }
  | { type: 'create'; registry: number; reads: Read[] }
  | { type: 'inject'; target: number; injector: number | undefined; reads: Read[]; throws: boolean }
  | { type: 'open'; target: number }
  /** With no key, the scope is private. It is opened in the target, or in the target's registry. */
  | { type: 'openScope'; target: number; nested: boolean; scope: number; key: number | undefined }
  /** With `earlier`, the dep is that of the component before the one that was built last. */
  | {
      type: 'outdate';
      verb: Verb;
      registry: number;
      read: Read;
      allKeys: boolean;
      earlier: boolean;
    }
  | { type: 'outdateOwn'; verb: 'invalidate' | 'refresh'; target: number }
  | { type: 'dispose'; target: number }
  | { type: 'readUnheld'; read: Read }
  | { type: 'addRegistry'; registry: number }
  | { type: 'disposeRegistry'; registry: number };

export type Step =
  Action | { type: 'tick'; ticks: number } | { type: 'settle'; gate: number; rejects: boolean };

/** What a builder or a factory does. */
export interface Body {
  reads: Read[];
  /** Whether it carries on after a read has failed. */
  catches: boolean;
  /** Which of its runs throws. */
  throwsAt: number | undefined;
  reenters: Action | undefined;
  keepAlive: number;
}

export interface DepPlan extends Body {
  /** A plain dep is a newDep that takes no lifetime and has nothing to dispose. */
  kind: 'lazy' | 'rc' | 'new' | 'plain';
  keyed: boolean;
  /** If present, the factory is async, and reads these after its first await. */
  later: Read[] | undefined;
  wires: Read[] | undefined;
  disposer: 'sync' | 'option' | 'async' | 'throws';
  disposerReenters: Action | undefined;
}

export interface ComponentPlan extends Body {
  deps: DepPlan[];
  maxIdle: number | undefined;
}

export interface InjectorPlan {
  /** What its `make` reads. */
  reads: Read[];
  scope: number | undefined;
  eager: boolean;
  /** Whether each child registry registers it too. */
  inChildren: boolean;
}

export interface Program {
  components: ComponentPlan[];
  injectors: InjectorPlan[];
  /** What opened lifetimes do when they are told of staleness. */
  onStale: Action | undefined;
  steps: Step[];
}

/** Every keepAlive is a whole number of these, in milliseconds. */
export const TICK = 10;

const index = fc.nat(11);
const record = <T>(fields: { [Name in keyof T]: fc.Arbitrary<T[Name]> }) =>
  fc.record(fields, { noNullPrototype: true }) as fc.Arbitrary<T>;
const weighted = <T>(...choices: [number, fc.Arbitrary<T>][]) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const oneIn = <T>(odds: number, arbitrary: fc.Arbitrary<T>) =>
  weighted<T | undefined>([odds - 1, fc.constant(undefined)], [1, arbitrary]);
const rarely = fc.constantFrom(false, false, false, true);

const read = record<Read>({
  via: fc.constantFrom('wrapper', 'wrapper', 'own', 'own', 'kept', 'parent'),
  component: fc.nat(2),
  key: fc.constantFrom(0, 0, 1),
  dep: fc.constantFrom(0, 0, 1, 1, 2, 2, undefined),
});
const reads = (minLength: number, maxLength: number) => fc.array(read, { minLength, maxLength });

const step = <Type extends Step['type']>(type: Type, fields: object) =>
  record({ type: fc.constant(type), ...fields }) as fc.Arbitrary<Step & { type: Type }>;

const scope = fc.constantFrom(0, 0, 1);

const outdate = (verb: Verb) =>
  step('outdate', {
    verb: fc.constant(verb),
    registry: index,
    read,
    allKeys: rarely,
    earlier: rarely,
  });

const action = weighted<Action>(
  [12, step('mount', { registry: index, reads: reads(1, 2) })],
  [1, step('create', { registry: index, reads: reads(1, 2) })],
  [
    6,
    step('inject', {
      target: index,
      injector: fc.constant(undefined),
      reads: reads(1, 2),
      throws: rarely,
    }),
  ],
  [6, step('inject', { target: index, injector: index, reads: reads(0, 1), throws: rarely })],
  [
    6,
    step('openScope', {
      target: index,
      nested: fc.boolean(),
      scope,
      key: fc.constantFrom(0, 0, 1, undefined),
    }),
  ],
  [6, outdate('invalidate')],
  [6, outdate('refresh')],
  [3, outdate('evict')],
  [3, step('outdateOwn', { verb: fc.constant('invalidate'), target: index })],
  [6, step('outdateOwn', { verb: fc.constant('refresh'), target: index })],
  [2, step('open', { target: index })],
  [12, step('dispose', { target: index })],
  [1, step('readUnheld', { read })],
  [2, step('addRegistry', { registry: index })],
  [1, step('disposeRegistry', { registry: index })],
);

const body = {
  catches: fc.boolean(),
  throwsAt: oneIn(8, fc.nat(1)),
  reenters: oneIn(10, action),
  keepAlive: fc.constantFrom(0, 0, 0, 0, 0, TICK, 3 * TICK, Infinity),
};

const dep = record<DepPlan>({
  ...body,
  reads: reads(0, 2),
  kind: fc.constantFrom('lazy', 'lazy', 'rc', 'rc', 'rc', 'new', 'plain'),
  keyed: rarely,
  later: oneIn(4, reads(0, 2)),
  wires: oneIn(4, reads(1, 2)),
  disposer: fc.constantFrom('sync', 'sync', 'option', 'async', 'async', 'throws'),
  disposerReenters: oneIn(6, action),
});

const component = record<ComponentPlan>({
  ...body,
  reads: weighted([2, fc.constant([])], [1, reads(1, 2)]),
  deps: fc.array(dep, { minLength: 1, maxLength: 3 }),
  maxIdle: oneIn(3, fc.nat(1)),
});

const injector = record<InjectorPlan>({
  reads: reads(0, 2),
  scope: weighted<number | undefined>([2, scope], [1, fc.constant(undefined)]),
  eager: fc.boolean(),
  inChildren: fc.boolean(),
});

export const programs = record<Program>({
  injectors: fc.array(injector, { minLength: 1, maxLength: 2 }),
  onStale: oneIn(3, action),
  components: fc.array(component, { minLength: 1, maxLength: 3 }),
  steps: fc.array(
    weighted<Step>(
      [7, action],
      [1, step('tick', { ticks: fc.integer({ min: 1, max: 6 }) })],
      [2, step('settle', { gate: index, rejects: rarely })],
    ),
    { maxLength: 40, size: 'max' },
  ),
});
