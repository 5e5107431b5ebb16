// Builds the app that a program describes on the real core, and tells the model what it does.
import type { Lifetime } from '@ninelives/api';
import {
  ComponentProvider,
  currentLifetime,
  evict,
  invalidate,
  keyedDep,
  lazyDep,
  newDep,
  rcDep,
  refresh,
} from '@ninelives/core';
import { reach, type Model, type Node } from './model.js';
import type { Outdating } from './outdating.js';
import type { Action, Body, ComponentPlan, DepPlan, Read } from './program.js';

export const PLANNED = new Error('A planned failure.');
export const pick = <T>(items: T[], index: number) => items[index % items.length];

/** What the app needs of the run that it is part of. */
export interface Host {
  readonly model: Model;
  readonly outdating: Outdating;
  /** The innermost read in progress. */
  reading: Reading | undefined;
  /** How many factories and builders are on the call stack. */
  factories: number;
  /** Starts to follow a node's lifetime. With a place, programs may use that too. */
  watch(node: Node, lifetime: Lifetime, place?: Place): void;
  reenter(action: Action | undefined): void;
  beginClosing(node: Node): void;
  /** Expects the promise of a refresh to settle in the end. */
  awaitRefresh(promise: Promise<void>): void;
  /** A promise that a later step settles. */
  gate(): Promise<void>;
  /** Notes that `onError` is owed a call, and throws. */
  failDisposer(): never;
  /** Swallows a planned failure, or an error of the core that was `justified` when first seen. */
  judge(error: unknown, justified?: (code: unknown) => unknown): void;
}

/** Where a reader stands. */
export interface Place {
  app: App;
  home?: Component;
}

/** One key of a wrapper, or of a dep. */
interface Slot {
  place: string;
  latest?: Node;
  output?: unknown;
  /** How many of its builds are running, or failing. */
  building: number;
}

interface Reading {
  reader: Node | undefined;
  slot: Slot;
  built?: Node;
}

interface Component {
  node: Node;
  plan: ComponentPlan;
  deps: { read(key: number): unknown; slots: Slot[] }[];
}

/** Past this size factories read nothing, or newDeps that wire themselves would never stop. */
const MAX_NODES = 50;

const kinds = { lazy: lazyDep, rc: rcDep, new: newDep, plain: newDep };
const waitsFor = (node: Node | undefined, other: Node | undefined) =>
  node && reach([node], ({ pending }) => !pending, false).has(other!);
const slots = (place: string): Slot[] =>
  [0, 1].map((key) => ({ place: `${place}(${key})`, building: 0 }));
const verbs = { invalidate, refresh, evict };
let apps = 0;

export class App extends ComponentProvider {
  private readonly wrappers;
  private readonly homes = new Map<Node | undefined, Component>();
  private readonly runs = new Map<Body, number>();

  constructor(
    private readonly host: Host,
    plans: ComponentPlan[],
    readonly registry: Node,
    readonly parent?: App,
  ) {
    super();
    const prefix = `app${apps++}`;
    this.wrappers = plans.map((plan, at) => {
      const { keepAlive, maxIdle } = plan;
      const cap = maxIdle === undefined ? undefined : { maxIdle };
      const kept: Component[] = [];
      const earlier: Component[] = [];
      const build = ({ id }: { id: number }) => {
        const home = this.buildComponent(`c${at}(${id})`, plan, cap);
        earlier[id] = kept[id];
        return (kept[id] = home);
      };
      const get = this.componentWrapper(build, { keepAlive, maxIdle });
      return { get, kept, earlier, slots: slots(`${prefix}.c${at}`) };
    });
  }

  /** Performs a read for `reader`. With no reader, it reads only a lazyDep of a kept component. */
  read(reader: Node | undefined, { via, component, key, dep }: Read, own?: Component): unknown {
    const app = (via === 'parent' && this.parent) || this;
    const wrapper = pick(app.wrappers, component);
    let home = via === 'own' ? own : via === 'kept' || !reader ? wrapper.kept[key] : undefined;
    if (reader) {
      const get = () => wrapper.get({ id: key });
      home ??= this.track(reader, wrapper.slots[key], app.registry, true, get) as Component;
    }
    if (!home || dep === undefined) return;

    const { kind, keyed } = pick(home.plan.deps, dep);
    const { read, slots } = pick(home.deps, dep);
    if (!reader && kind !== 'lazy') return;
    const shared = kind === 'lazy' || kind === 'rc';
    return this.track(reader, slots[keyed ? key : 0], home.node, shared, () => read(key));
  }

  /** Invalidates, refreshes or evicts a wrapper's components, or a dep of one that has been built. */
  outdate({ verb, read: { component, key, dep }, allKeys, earlier }: Action & { type: 'outdate' }) {
    const { model, outdating } = this.host;
    const wrapper = pick(this.wrappers, component);
    const home = (earlier && wrapper.earlier[key]) || wrapper.kept[key];
    const chosen = (slots: Slot[]) => (allKeys ? slots : [slots[key]]);
    let slots, args, isKeyed;
    if (dep === undefined || !home) {
      if (verb === 'refresh') return;
      slots = chosen(wrapper.slots);
      args = allKeys ? [wrapper.get] : [wrapper.get, { id: key }];
    } else {
      const { kind, keyed } = pick(home.plan.deps, dep);
      if (kind !== 'lazy' && kind !== 'rc') return;
      isKeyed = keyed;
      const successor = home.node.stale && wrapper.slots[key].latest;
      const heir = successor && !successor.replaced && this.homes.get(successor);
      slots = [home, heir || home].flatMap(({ deps }) =>
        keyed ? chosen(pick(deps, dep).slots) : pick(deps, dep).slots,
      );
      args = [pick(home.deps, dep).read, ...(allKeys || !keyed ? [] : [key])];
    }

    const covers = (node: Node) => slots.some(({ place }) => place === node.place);
    const present = slots.map(({ latest }) => latest);
    const isEvicted = (node: Node) =>
      covers(node) && (node.stale || present.includes(outdating.presentOf(node)));
    if (verb === 'evict') outdating.evict(model.nodes.filter(isEvicted));
    else if (verb === 'invalidate') outdating.invalidate(present, covers);
    else outdating.refresh(present, covers, allKeys && isKeyed);
    const promise = verbs[verb](...args);
    if (promise) this.host.awaitRefresh(promise);
  }

  /** Calls a wrapper or a dep, and checks that it builds or shares as its kind demands. */
  private track(
    reader: Node | undefined,
    slot: Slot,
    base: Node,
    shared: boolean,
    get: () => unknown,
  ) {
    const { host } = this;
    const { model, reading: outer } = host;
    const { latest, output, building } = slot;
    const reusable = shared && latest && !latest.ended && !latest.replaced;
    const replaced = latest?.replaced;
    const reading: Reading = (host.reading = { reader, slot });
    let value;
    try {
      value = get();
    } catch (error) {
      if (reading.built) reading.built.cut = true;
      host.judge(error, (code) =>
        code === 'CYCLE'
          ? building || waitsFor(reading.built ?? latest, reader)
          : code === 'ENDED' && (reader?.ended || base.ended || base.registry.cut),
      );
      throw error;
    } finally {
      host.reading = outer;
      slot.building = building;
    }

    const node = reading.built ?? latest!;
    if (reading.built) {
      model.expect(!reusable, node, 'was built beside a live instance');
      if (slot.latest === node) slot.output = value;
    } else {
      // With no reader, a lazyDep may be read for as long as it has not closed.
      model.expect(
        reusable || (!reader && node.phase !== 'closed' && !replaced),
        node,
        'was wrongly reused',
      );
      model.expect(value === (output ?? value), node, 'gave its readers different values');
      if (reader) model.hold(reader, node);
    }
    model.touch(node);
    return value;
  }

  /** Runs a builder or factory as a new node of the read in progress. */
  private build<T>(name: string, work: (node: Node, reader: Node | undefined) => T): T {
    const { model, outdating, reading } = this.host;
    const { reader, slot } = reading!;
    const node = (reading!.built = slot.latest = model.add(name, this.registry));
    node.place = slot.place;
    if (reader) model.hold(reader, node);
    slot.output = undefined;
    slot.building++;
    this.host.factories++;
    try {
      const value = work(node, reader);
      node.reader = undefined;
      if (reader?.ended || waitsFor(node, reader)) {
        outdating.noteFailure(node);
        node.cut = true;
      } else slot.building--;
      model.touch(node);
      return value;
    } catch (error) {
      model.touch(node); // A read that fails has reached its component all the same.
      outdating.noteFailure(node);
      node.cut = true;
      throw error;
    } finally {
      this.host.factories--;
    }
  }

  /** Runs a factory that no read has called, for a refresh. */
  private buildSuccessor<T>(name: string, slot: Slot, work: (node: Node) => T, takeOver): T {
    const { host } = this;
    const { model, outdating } = host;
    const old = slot.latest!;
    const node = Object.assign(model.add(name, this.registry), { place: slot.place });
    outdating.beginSuccessor(old, {
      node,
      takeOver() {
        Object.assign(slot, { latest: node, output: undefined });
        takeOver(node);
      },
    });
    slot.building++;
    host.factories++;
    try {
      const value = work(node);
      slot.building--;
      return value;
    } catch (error) {
      // It is failing for as long as the disposers of what it read are running.
      void Promise.resolve().then(() => (slot.building = 0));
      outdating.noteFailure(node);
      node.cut = true;
      throw error;
    } finally {
      model.touch(node);
      host.factories--;
    }
  }

  readAll(node: Node, reads: Read[], catches: boolean, home?: Component) {
    if (this.host.model.nodes.length > MAX_NODES) return [];
    return reads.map((read) => {
      try {
        return this.read(node, read, home);
      } catch (error) {
        if (!catches) throw error;
      }
    });
  }

  private perform(node: Node, body: Body, home: Component) {
    const run = this.runs.get(body) ?? 0;
    this.runs.set(body, run + 1);
    node.isBuilding = true;
    const values = this.readAll(node, body.reads, body.catches, home);
    this.host.reenter(body.reenters);
    node.isBuilding = false;
    if (run === body.throwsAt) throw PLANNED;
    return values;
  }

  private buildComponent(name: string, plan: ComponentPlan, cap: Node['cap']) {
    return this.build(name, (node) => {
      const home: Component = { node, plan, deps: [] };
      this.homes.set(node, home);
      home.deps = plan.deps.map((dep, at) => this.define(`${name}.${dep.kind}${at}`, dep, home));
      Object.assign(node, { role: 'shared', keepAlive: plan.keepAlive, cap });
      this.host.watch(node, currentLifetime(), { app: this, home });
      this.perform(node, plan, home);
      this.host.model.finish(node);
      return home;
    });
  }

  private define(name: string, plan: DepPlan, home: Component) {
    const { kind, keepAlive, wires, disposer } = plan;
    const options = {
      keepAlive: kind === 'rc' ? keepAlive : undefined,
      wire: wires && (({ node }: { node: Node }) => void this.readAll(node, wires, true, home)),
      dispose: disposer === 'option' ? ({ close }: { close(): unknown }) => close() : undefined,
    };
    const all = slots(`${home.node.place}.${name}`);
    const define = (key = 0) =>
      kind === 'plain'
        ? newDep(() => this.buildPlain(name, plan, home))
        : kinds[kind]((own) => this.buildDep(name, plan, home, own, all[key]), options as object);
    return { read: plan.keyed ? keyedDep<number, unknown>(define) : define(), slots: all };
  }

  /** A plain newDep cannot be observed, so the model gives its holds to its reader. */
  private buildPlain(name: string, plan: DepPlan, home: Component) {
    const { model } = this.host;
    return this.build(name, (node, reader) => {
      node.reader = reader;
      model.hold(node, home.node);
      Object.assign(node, { stale: home.node.stale, wrong: home.node.wrong });
      try {
        this.perform(node, plan, home);
        if (!reader!.ended) for (const held of node.holds) model.hold(reader!, held);
      } finally {
        node.phase = 'closed';
      }
      return {};
    });
  }

  private buildDep(name: string, plan: DepPlan, home: Component, lifetime: Lifetime, slot: Slot) {
    const { host } = this;
    const { model, outdating } = host;
    const old = plan.kind !== 'new' && outdating.awaitsSuccessor(slot.latest) && slot.latest;
    const share = (node: Node) => {
      if (plan.kind === 'lazy' && !(old && node.evicted)) home.node.owns.push(node);
      if (plan.kind !== 'rc' || node.stale || node.evicted) return;
      node.keepAlive = plan.keepAlive;
      if (old) model.touch(node);
    };
    const work = (node: Node, reader?: Node) => {
      node.home = home.node;
      Object.assign(node, { stale: home.node.stale, wrong: home.node.wrong });
      if (plan.kind === 'lazy') outdating.lazyDeps.add(node);
      if (plan.kind === 'new') node.reader = reader;
      else node.role = 'shared';
      if (!old) share(node);
      model.hold(node, home.node);
      if (old) outdating.inheritEviction(old, node);
      host.watch(node, lifetime, { app: this, home });
      const values = this.perform(node, plan, home);
      if (!plan.later) {
        model.finish(node);
        return this.makeValue(node, plan);
      }

      node.pending = true;
      if (plan.kind !== 'new') outdating.asyncDeps.add(node);
      const promise = host.gate().then(async () => {
        const readLater = () => this.readAll(node, plan.later!, plan.catches, home);
        if (!lifetime.ended) values.push(...lifetime.run(readLater));
        await (plan.catches ? Promise.allSettled(values) : Promise.all(values));
        return this.makeValue(node, plan);
      });
      // These come just before the core's own reactions to the promise.
      promise.then(
        () => model.finish(node),
        (error) => {
          host.judge(error);
          model.touch(node); // It lets go of what it read, whose periods may begin again.
          outdating.noteFailure(node);
          Object.assign(node, { pending: false, cut: true });
        },
      );
      return promise;
    };
    return old ? this.buildSuccessor(name, slot, work, share) : this.build(name, work);
  }

  private makeValue(node: Node, { disposer, disposerReenters }: DepPlan) {
    const { host } = this;
    const close = () => {
      host.beginClosing(node);
      host.reenter(disposerReenters);
      if (disposer === 'throws') host.failDisposer();
      if (disposer === 'async') {
        node.flushing = true;
        const flushed = host.gate().finally(() => (node.flushing = false));
        return flushed.catch(() => host.failDisposer());
      }
    };
    node.hasValue = true;
    if (disposer === 'option') return { node, close };
    return { node, [disposer === 'async' ? Symbol.asyncDispose : Symbol.dispose]: close };
  }
}
