import { startTransition } from 'react';
import { expect } from 'vitest';
import { defer } from '../support/chat.js';
import { turn } from '../support/clock.js';
import {
  ABANDON_AFTER,
  flushSync,
  logged,
  pass,
  run,
  settle,
  setup,
  THROTTLE,
} from '../support/harness.js';
import { resetBoundaries } from '../support/screens.js';
import { broken, nameOf, Pane } from './panes.js';
import { GATES } from './programs.js';

const schedule = { urgent: (work) => work(), transition: startTransition, sync: flushSync };
const offline = new Error('offline');
const isModel = ({ name }) => name.startsWith('model');
const withUses = (resource) => [resource, ...resource.uses.flatMap(withUses)];

/**
 * Runs a program on a page of panes. What React has mounted is the truth: the ledger is checked
 * against that, with no knowledge of how the binding holds things.
 */
export class World {
  app = setup();
  setters = [];
  gates = Array.from({ length: GATES }, defer);
  /** The value of each mounted screen. */
  mounted = new Map();
  /** The last value of each screen that was ever mounted. */
  last = new Map();
  committed = new Set();

  constructor(panes, mode) {
    this.mode = mode;
    this.initial = panes;
    this.wanted = [...panes];
  }

  async play(steps) {
    await this.app.render(this.initial.map((_, i) => <Pane key={i} world={this} index={i} />));
    this.check();
    for (const step of steps) {
      if (step.type === 'wait') {
        await this.wait(step.long);
      } else if (step.turns === null || this.mode.act) {
        await run(() => this[step.type](step));
        this.check();
      } else {
        this[step.type](step);
        for (let i = 0; i < step.turns; i++) await turn();
      }
    }
    await this.wait(true);
    await this.expectNoLoop();
    await this.expectRecovery();

    // A render may fail and its repeat succeed, if that takes in a later update. React reports it.
    const isPlanned = (report) => [broken, offline].includes(report.cause ?? report);
    logged.push(...logged.splice(0).filter((report) => !isPlanned(report)));
  }

  update({ pane, changes, how }) {
    const change = Object.assign({}, ...changes);
    if ('gate' in change) change.gate = this.gates[change.gate];
    this.wanted[pane] = { ...this.wanted[pane], ...change };
    schedule[how](() => this.setters[pane]((state) => ({ ...state, ...change })));
  }

  answer({ load, fails }) {
    const waiting = this.waiting();
    waiting[load % waiting.length]?.[fails ? 'reject' : 'resolve'](offline);
  }

  open({ gate }) {
    this.gates[gate].resolve();
    this.gates[gate] = defer();
  }

  reset() {
    resetBoundaries();
  }

  async wait(long) {
    await run(() => {}); // No render takes as long as abandonAfter.
    await pass(long ? ABANDON_AFTER + 10 * THROTTLE : THROTTLE);
    this.check();
    if (long) this.expectNothingAbandoned();
  }

  waiting() {
    return [...this.app.requests, ...this.app.chunks].filter(({ settled }) => !settled);
  }

  mount(screen, value) {
    const { faults } = this.app.ledger;
    const before = this.last.get(screen) ?? value;
    if (before !== value && before.name === value.name) faults.push(`${value.name} was replaced`);
    if (withUses(before).at(-1) !== withUses(value).at(-1)) faults.push('the socket was rebuilt');
    this.last.set(screen, value);
    this.mounted.set(screen, value);
    this.committed.add(value);
    return () => void this.mounted.delete(screen);
  }

  /** What is true whenever React is at rest. */
  check() {
    const values = [...this.mounted.values()];
    for (const value of values) value.use('its screen was unmounted');
    expect(this.app.ledger.faults).toEqual([]);

    const models = values.filter(isModel);
    expect(new Set(models).size, 'each useInjected has its own').toBe(models.length);
    const histories = new Set(values.filter((value) => !isModel(value)));
    const loaded = [...histories].map(({ name }) => name);
    expect(loaded, 'equal loads are shared').toEqual([...new Set(loaded)]);
    const loading = this.waiting().map(({ name = 'chunk' }) => name);
    expect(loading, 'equal loads are made once').toEqual([...new Set(loading)]);

    const left = [...this.committed].filter((value) => isModel(value) && !values.includes(value));
    const kept = left.filter(({ disposed }) => !disposed).map(({ name }) => name);
    expect(kept, 'unmounting releases at once').toEqual([]);
  }

  /** Alive is exactly what mounted screens and unanswered requests reach. */
  expectNothingAbandoned() {
    const held = [...this.mounted.values(), ...this.reprieved()];
    const reached = [...new Set(held.flatMap(withUses))];
    const names = reached.map(({ name }) => name);
    for (const { name } of this.app.requests.filter(({ settled }) => !settled)) {
      const needs = [name.replace('history', 'repo'), 'socket'];
      names.push(...needs.filter((need) => !names.includes(need)));
    }
    expect(this.app.ledger.alive()).toEqual(names.sort());
  }

  /** A value whose forerunner expired uncommitted may wait for a load that is still pending. */
  reprieved() {
    const loaded = this.app.ledger.all.filter(({ name }) => name.startsWith('history'));
    const expired = loaded.filter((value) => value.disposed && !this.committed.has(value));
    const mayWait = ({ name }) => this.waiting().length && expired.some((old) => old.name === name);
    return loaded.filter((value) => !value.disposed && mayWait(value));
  }

  async expectNoLoop() {
    for (let answers = 0; this.waiting().length; answers++) {
      expect(answers, 'requests to a server that is down').toBeLessThan(20);
      await settle(() => this.waiting()[0].reject(offline));
      this.check();
    }
  }

  /** With every obstacle gone, the page shows what was last asked of it. */
  async expectRecovery() {
    await settle(() => {
      for (const gate of this.gates) gate.resolve();
      const changes = [{ broken: false, hidden: false }];
      this.wanted.forEach((_, pane) => this.update({ pane, changes, how: 'urgent' }));
    });
    await pass(2 * THROTTLE);
    await settle(resetBoundaries);
    for (let round = 0; round < 3; round++) {
      await settle(() => this.waiting().forEach((load) => load.resolve()));
    }
    const shown = this.wanted.filter(({ kind }) => kind !== 'none');
    expect(this.app.text()).toBe(shown.map(nameOf).join(', '));
    await this.wait(true);
  }
}
