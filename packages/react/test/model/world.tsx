import { startTransition } from 'react';
import { expect } from 'vitest';
import { defer } from '../support/chat.js';
import { turn } from '../support/clock.js';
import {
  ABANDON_AFTER,
  flushSync,
  isReact19,
  isReportOf,
  logged,
  pass,
  run,
  settle,
  setup,
  THROTTLE,
} from '../support/harness.js';
import { resetBoundaries } from '../support/screens.js';
import { broken, nameOf, Page, roomOf, withoutNumbers } from './panes.js';
import { GATES, PANES } from './programs.js';

const schedule = { urgent: (work) => work(), transition: startTransition, sync: flushSync };
const offline = new Error('offline');
const isModel = ({ name }) => name.startsWith('model');
const isFresh = ({ stale }) => !stale;
const withUses = (resource) => [resource, ...resource.uses.flatMap(withUses)];
/** Two panes that each want the camera can't both have it. */
const withOneCamera = (state, pane) =>
  pane > 0 && state.kind === 'cameraState' ? { ...state, kind: 'membersState' } : state;
const namesOf = (things) => things.map(({ name = 'chunk' }) => name);
const duplicatesIn = (names) => names.filter((name, i) => names.indexOf(name) < i);

/** Where React gives no sign that a failure has been shown, a load may be tried this often. */
const MOST_TRIES = 5;
/** In a long wait, with the shortest pauses. */
const MOST_RETRIES = 13;
const LONGEST_PAUSE = 30_000;
const MOST_RENDERS = 5000;
/** React has a second to come back for a render, from when it has come to rest. */
const WAITS = {
  throttle: THROTTLE,
  comeback: 1000 + 2 * THROTTLE,
  long: 2 * ABANDON_AFTER + 10 * THROTTLE,
};

/**
 * Runs a program on a page of panes. What React has mounted is the truth: the ledger is checked
 * against that, with no knowledge of how the binding holds things.
 */
export class World {
  app = setup();
  key = 1;
  renders = 0;
  setters = [];
  /** The state that each pane has committed. */
  shown = [];
  gates = Array.from({ length: GATES }, defer);
  /** The value of each mounted screen. */
  mounted = new Map();
  /** The last commit of each screen that ever had one. */
  last = new Map();
  committed = new Set();
  /** The `retry` of each `useInjectedState`. */
  retries = new Set();
  /** What those that are mounted ask for. One behind a fallback has values that it can't commit yet. */
  watched = new Set();
  /** The numbers of the models whose own factories asked for a refresh. */
  bornStale = new Set();
  /** The names of all that has ever been evicted. */
  evicted = new Set();
  /** When a screen was last rendered with each state. */
  renderedAt = new Map();
  /** What screens have asked for before their first commit. React may have dropped those unseen. */
  askedUnmounted = new Set();
  /** What each screen asked for in its latest render. */
  asked = new Map();
  /** The values that each screen has rendered. */
  rendered = new Map();

  constructor(panes, isOffline, mode) {
    this.mode = mode;
    /** The state that each pane was last given. */
    this.wanted = panes.map(withOneCamera);
    this.network({ isOffline });
  }

  async play(steps) {
    await this.app.render(<Page key={this.key} world={this} />);
    this.check();
    for (const step of steps) {
      if (step.type === 'wait') {
        await this.wait(step.length);
      } else if (step.turns === null || this.mode.act) {
        await run(() => this[step.type](step));
        this.check();
      } else {
        this[step.type](step);
        for (let i = 0; i < step.turns; i++) await turn();
      }
    }
    this.app.hooks.inFactory = this.app.hooks.inDisposer = undefined;
    await this.wait('long');
    if (this.isRevoked) this.network({ isOffline: false });
    await this.expectNoLoop();
    await this.expectRecovery();

    // A render may fail and its repeat succeed, if that takes in a later update. React reports it.
    const isPlanned = (report) =>
      [broken, offline].some((error) => isReportOf(error, report.cause ?? report));
    logged.push(...logged.splice(0).filter((report) => !isPlanned(report)));
  }

  // The steps of a program.

  update({ pane, changes, how }) {
    const change = withOneCamera(Object.assign({}, ...changes), pane);
    if ('gate' in change) change.gate = this.gates[change.gate];
    this.wanted[pane] = { ...this.wanted[pane], ...change };
    schedule[how](() => this.setters[pane]((state) => ({ ...state, ...change })));
  }

  answer({ load, fails }) {
    const waiting = this.waiting();
    waiting[load % waiting.length]?.[fails ? 'reject' : 'resolve'](offline);
  }

  outdate({ verb, target, from }) {
    const { hooks, ledger } = this.app;
    const call = (what = target) =>
      void (verb === 'evict' ? this.evict(what) : this.app[verb](what));
    const once = (hook, work) => {
      hooks[hook] = () => {
        hooks[hook] = undefined;
        work();
      };
    };
    if (from === 'event') call();
    if (from === 'transition') startTransition(call);
    if (from === 'effect') this.inEffect(call);
    if (from === 'disposer') once('inDisposer', call);
    if (from !== 'factory') return;
    once('inFactory', () => {
      // A refresh waits for this read to return, and so comes after the model has been built.
      if (verb === 'refresh') this.bornStale.add(ledger.all.filter(isModel).length);
      // Its room would make the model stale before it exists, which the ledger can't see.
      call(target.replace('room', 'repo'));
    });
  }

  /** The uploads that hold any of it let go at once. A read that is under way has yet to return. */
  evict(target) {
    const name = target.replace('room', 'repo');
    this.evicted.add(name);
    for (const job of [...this.app.uploads, ...this.app.requests]) {
      job.isEvicted ||= withUses(job.source).some((used) => used.name === name);
    }
    this.app.evict(target);
  }

  upload({ id }) {
    void this.startUpload(id);
  }

  network({ isOffline }) {
    this.isRevoked = false;
    this.app.hooks.onLoad = (load) => {
      // Members that are loaded while others are alive and fresh can only be their successor.
      const isPresent = (it) => it.name === load.name && !it.disposed && isFresh(it);
      load.isSuccessor = /members/.test(load.name) && this.app.ledger.all.some(isPresent);
      if (isOffline) load.reject(offline);
    };
  }

  /** Every load gets a 401, outdates the socket, and then fails or gives a fallback. */
  revoke({ verb, fails }) {
    this.network({ isOffline: false });
    this.isRevoked = true;
    const { hooks } = this.app;
    const { onLoad } = hooks;
    hooks.onLoad = (load) => {
      onLoad(load);
      if (!load.source) return;
      setTimeout(() => {
        if (load.settled || load.signal.aborted) return;
        void this.app[verb]('socket');
        load[fails ? 'reject' : 'resolve'](offline);
      }, 20);
    };
  }

  /** Replaces the provider's only child by one with the next key. */
  rekey() {
    const { root, provide } = this.app;
    flushSync(() => root.render(provide(<Page key={++this.key} world={this} />)));
  }

  open({ gate }) {
    this.gates[gate].resolve();
    this.gates[gate] = defer();
  }

  reset() {
    resetBoundaries();
    for (const retry of this.retries) retry();
  }

  async wait(length) {
    await run(() => {}); // No render takes as long as abandonAfter.
    const { requests, chunks, hooks } = this.app;
    const callsToCome = () => [hooks.inFactory, hooks.inDisposer].filter(Boolean).length;
    const callsBefore = callsToCome();
    const count = () => requests.filter((it) => !it.isSuccessor).length + chunks.length;
    const [before, requestsBefore] = [count(), requests.length];
    await pass(WAITS[length]);
    if (this.isRevoked) return this.expectNoStorm(requests.length - requestsBefore, WAITS[length]);
    const made = count() - before;
    // A mounted screen that fails to reload after a refresh tries again, as a shared dep does.
    const most = MOST_TRIES + (this.app.reported.length ? MOST_RETRIES : 0);
    expect(made, 'loads while nothing happens').toBeLessThanOrEqual(PANES * most);
    const retries = requests.length - requestsBefore - made;
    expect(retries, 'retries of refreshes').toBeLessThanOrEqual(PANES * MOST_RETRIES);
    this.check();
    // What a factory or a disposer has outdated meanwhile has its time from then.
    if (callsToCome() < callsBefore) return this.wait(length);
    if (length !== 'throttle') this.expectNoLoadOfDroppedRender();
    if (length === 'long') await this.expectNothingAbandoned();
  }

  // What the screens report.

  /** A busy loop under `act` would never give the test another turn, so this breaks it. */
  beginRender(screen, state) {
    if (!this.last.has(screen)) this.askedUnmounted.add(nameOf(state));
    this.asked.set(screen, nameOf(state));
    this.renderedAt.set(state, Date.now());
    if (++this.renders < MOST_RENDERS) return;
    this.app.ledger.faults[0] = 'React does not come to rest';
    throw broken;
  }

  render(screen, value, expected, kind) {
    const { faults, all } = this.app.ledger;
    if (withoutNumbers(value.name) !== expected) faults.push(`got ${value.name} for ${expected}`);
    const isBornStale = this.bornStale.has(all.filter(isModel).indexOf(value));
    const rendered = this.rendered.get(screen) ?? new Set();
    // A refresh takes nothing from a render in progress, and the retry of a mount is a new screen.
    // `useInjectedState` has its value a moment before it renders it.
    const mayBeRetry = rendered.has(value) || !isModel(value) || kind.endsWith('State');
    const mayBeStale = value === this.last.get(screen)?.value || (mayBeRetry && !value.wrong);
    if (value.stale && !isBornStale && !mayBeStale) {
      faults.push(`a screen was given ${value.name} when it was stale`);
    }
    this.rendered.set(screen, rendered.add(value));
  }

  commit(screen, value, scope) {
    const { faults } = this.app.ledger;
    const before = this.last.get(screen) ?? { value, scope };
    const socket = withUses(before.value).at(-1);
    const mayChange = before.value.stale || before.scope !== scope || /draft/.test(value.name);
    if (before.value !== value && before.value.name === value.name && !mayChange) {
      faults.push(`${value.name} was replaced`);
    }
    if (socket !== withUses(value).at(-1) && !socket.stale) faults.push('the socket was rebuilt');
    this.last.set(screen, { value, scope });
  }

  mount(screen, value) {
    this.mounted.set(screen, value);
    this.committed.add(value);
    return () => void this.mounted.delete(screen);
  }

  mountState(state) {
    const entry = { ...state };
    this.watched.add(entry);
    return () => void this.watched.delete(entry);
  }

  // The laws.

  waiting() {
    return [...this.app.requests, ...this.app.chunks].filter(({ settled }) => !settled);
  }

  /** What is true whenever React is at rest. */
  check() {
    const values = [...this.mounted.values()];
    for (const value of values) value.use('its screen was unmounted');
    expect(this.app.ledger.faults.join('; ')).toBe('');

    const models = values.filter(isModel);
    expect(new Set(models).size, 'each useInjected has its own').toBe(models.length);
    const histories = [...new Set(values)].filter((value) => !isModel(value) && isFresh(value));
    expect(duplicatesIn(namesOf(histories)), 'equal loads are shared').toEqual([]);
    const loading = this.waiting().filter(
      ({ signal, source }) => !signal?.aborted && !source?.stale,
    );
    expect(duplicatesIn(namesOf(loading)), 'equal loads are made once').toEqual([]);

    for (const { name, source, lifetime, isEvicted, settled } of this.app.uploads) {
      const mayHaveLetGo = settled || withUses(source).some((used) => this.evicted.has(used.name));
      if (isEvicted) expect(lifetime.ended, `${name} lets go`).toBe(true);
      else if (!mayHaveLetGo) expect(lifetime.ended, `${name} goes on`).toBe(false);
      if (!lifetime.ended) source.use(name);
    }

    const left = [...this.committed].filter((value) => isModel(value) && !values.includes(value));
    const kept = left.filter(({ disposed }) => !disposed);
    expect(namesOf(kept), 'unmounting releases at once').toEqual([]);
  }

  livePanes() {
    // While an urgent update is itself suspended, React 18 goes on rendering the transition that it
    // overtook. A load is kept for as long as React comes back for it.
    const retried = [...this.renderedAt]
      .filter(([, at]) => !isReact19 && Date.now() - at <= ABANDON_AFTER / 2)
      .map(([state]) => state);
    return [...this.wanted, ...this.shown, ...this.watched, ...retried].filter(
      ({ kind }) => kind !== 'none',
    );
  }

  /** A screen behind a fallback keeps its value, which is then still refreshed. */
  isWanted({ name, isSuccessor }) {
    if (this.livePanes().some((pane) => nameOf(pane) === withoutNumbers(name))) return true;
    return isSuccessor && [...this.mounted.values()].some((value) => value.name === name);
  }

  /**
   * A render may be kept for long only if nothing tells that it is over: its screen has never mounted,
   * or has neither unmounted nor rendered since. One that holds something evicted may not.
   */
  expectNoLoadOfDroppedRender() {
    const loading = this.app.requests.filter(({ settled, signal }) => !settled && !signal.aborted);
    const latest = [...this.mounted.keys()].map((screen) => this.asked.get(screen));
    const mayBeKept = ({ name, isEvicted }) =>
      [...this.askedUnmounted, ...latest].includes(withoutNumbers(name)) && !isEvicted;
    const dropped = loading.filter((load) => !this.isWanted(load) && !mayBeKept(load));
    expect(namesOf(dropped), 'loads of dropped renders').toEqual([]);
  }

  /** Unchecked, each pane would make 50 requests a second. A failed refresh may be set off once in each. */
  expectNoStorm(requests, ms) {
    const most = PANES * (MOST_TRIES + MOST_RETRIES + ms / 1000);
    expect(requests, 'requests that each outdate the socket').toBeLessThanOrEqual(most);
    this.check();
  }

  /** Alive is what mounted screens reach, and while something loads, what the panes ask for. */
  async expectNothingAbandoned() {
    const { requests, ledger } = this.app;
    const pending = requests.filter(({ settled }) => !settled);
    const aborted = pending.filter(({ signal }) => signal.aborted);
    await run(() => aborted.forEach((request) => request.resolve()));

    const panes = this.livePanes();
    const wanted = new Set(panes.map(nameOf));
    const loading = pending.filter((request) => !aborted.includes(request));
    const unwanted = loading.filter((load) => load.source.wrong || !this.isWanted(load));
    expect(namesOf(unwanted), 'loads that nobody waits for').toEqual([]);

    const uploading = this.app.uploads.filter(({ lifetime }) => !lifetime.ended);
    const held = [
      ...this.mounted.values(),
      ...[...loading, ...uploading].map(({ source }) => source),
    ];
    const watched = [...this.watched].map(nameOf);
    held.push(...ledger.all.filter(({ name, disposed }) => !disposed && watched.includes(name)));
    const reached = new Set(held.flatMap(withUses));
    // What has been refreshed keeps its newest successor, for holders that have yet to move.
    for (const old of reached) {
      const isNewest = (it) => old.superseded && it.name === old.name && isFresh(it);
      for (const kept of ledger.all.filter(isNewest).flatMap(withUses)) reached.add(kept);
    }
    // A transition that waits for one pane is rendered again and again, and so keeps the others' values.
    const renewed = new Set(['socket', ...wanted, ...panes.map((pane) => `repo ${roomOf(pane)}`)]);
    const wasRetried = [...this.renderedAt.values()].some((at) => Date.now() - at < ABANDON_AFTER);
    const isRenewed = (resource) =>
      (this.waiting().length || wasRetried) &&
      !resource.wrong &&
      renewed.has(withoutNumbers(resource.name));
    const extra = ledger.all.filter(
      (each) => !each.disposed && !reached.has(each) && !isRenewed(each),
    );
    expect(namesOf(extra), 'left behind').toEqual([]);
  }

  async expectNoLoop() {
    for (let answers = 0; this.waiting().length; answers++) {
      expect(answers, 'requests to a server that is down').toBeLessThan(20);
      await settle(() => this.waiting()[0].reject(offline));
      this.check();
    }
  }

  /** With every obstacle gone, the page shows what was last asked of it, and nothing stale. */
  async expectRecovery() {
    this.network({ isOffline: false });
    await settle(() => {
      for (const gate of this.gates) gate.resolve();
      const changes = [{ broken: false, hidden: false }];
      this.wanted.forEach((_, pane) => this.update({ pane, changes, how: 'urgent' }));
    });
    await pass(LONGEST_PAUSE);
    await settle(() => this.reset());
    await run(() => this.app.uploads.forEach((upload) => upload.resolve()));
    for (let round = 0; round < 4; round++) {
      await settle(() => this.waiting().forEach((load) => load.resolve()));
    }
    const shown = this.wanted.filter(({ kind }) => kind !== 'none');
    expect(withoutNumbers(this.app.text())).toBe(shown.map(nameOf).join(', '));
    expect(namesOf([...this.mounted.values()].filter(({ stale }) => stale)), 'stale').toEqual([]);
    await this.wait('long');
  }
}
