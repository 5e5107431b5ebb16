import fc from 'fast-check';

export const PANES = 3;
export const GATES = 2;

const index = (count) => fc.nat(count - 1);
const rarely = fc.constantFrom(false, false, false, true);
const kind = fc.constantFrom(
  ...['room', 'select', 'history', 'members', 'members', 'lazy'],
  ...['roomState', 'membersState', 'cameraState'],
  ...['scopedRoom', 'scopedHistory', 'draftHistory', 'none'],
);
const scope = fc.constantFrom('x', 'y');

/** A change to what a pane shows. */
const change = fc.oneof(
  { weight: 4, arbitrary: fc.record({ id: fc.constantFrom('a', 'b', 'c') }) },
  { weight: 3, arbitrary: fc.record({ kind }) },
  { weight: 3, arbitrary: fc.record({ scope }) },
  { weight: 2, arbitrary: fc.record({ gate: fc.option(index(GATES), { nil: undefined }) }) },
  { weight: 2, arbitrary: fc.record({ hidden: fc.boolean() }) },
  { weight: 1, arbitrary: fc.record({ broken: fc.boolean() }) },
  { weight: 1, arbitrary: fc.record({ slow: fc.boolean() }) },
);

const step = (weight, type, fields = {}) => ({
  weight,
  arbitrary: fc.record({
    type: fc.constant(type),
    ...fields,
    /** The next step comes after this many turns of the event loop. Null waits for React. */
    turns: fc.option(fc.nat(3), { freq: 2 }),
  }),
});

const outdate = (weight, verb, ...targets) =>
  step(weight, 'outdate', {
    verb: fc.constant(verb),
    target: fc.constantFrom('socket', 'repo a', 'repo b', 'repo x', ...targets),
    from: fc.constantFrom('event', 'transition', 'effect', 'factory', 'disposer'),
  });

const pane = fc.record({
  kind,
  scope,
  /** Whether its ScopeProvider is inside its Suspense boundary. It never changes. */
  scopeInside: fc.boolean(),
  id: fc.constantFrom('a', 'b'),
  hidden: rarely,
  slow: rarely,
});

export const programs = fc.record({
  panes: fc.array(pane, { minLength: PANES, maxLength: PANES }),
  /** Every load then fails at once. */
  isOffline: rarely,
  steps: fc.array(
    fc.oneof(
      step(10, 'update', {
        pane: index(PANES),
        changes: fc.array(change, { minLength: 1, maxLength: 2 }),
        how: fc.constantFrom('urgent', 'transition', 'sync'),
      }),
      step(6, 'answer', { load: index(4), fails: rarely }),
      outdate(4, 'invalidate', 'room a', 'room y'),
      outdate(4, 'refresh', 'members a', 'members b'),
      outdate(2, 'evict', 'room a', 'room y'),
      step(2, 'upload', { id: fc.constantFrom('a', 'b', 'y') }),
      step(1, 'network', { isOffline: rarely }),
      step(1, 'revoke', { verb: fc.constantFrom('invalidate', 'refresh'), fails: fc.boolean() }),
      step(1, 'rekey'),
      step(1, 'open', { gate: index(GATES) }),
      step(1, 'reset'),
      step(3, 'wait', { length: fc.constantFrom('throttle', 'comeback', 'long') }),
    ),
    { maxLength: 36, size: 'max' },
  ),
});

const plain = { scope: 'x', scopeInside: false, id: 'a', hidden: false, slow: false };
const moveTo = (id) => ({ type: 'update', pane: 0, changes: [{ id }], how: 'transition' });

/** A mounted screen overtakes its own load, and then nothing happens. Chance seldom gives that. */
export const overtakenLoad = {
  panes: ['members', 'room', 'room'].map((kind) => ({ ...plain, kind })),
  isOffline: false,
  steps: [
    { type: 'answer', load: 0, fails: false },
    { type: 'wait', length: 'throttle' },
    moveTo('b'),
    moveTo('c'),
    { type: 'wait', length: 'comeback' },
  ].map((step) => ({ ...step, turns: null })),
};
