// Plays a program's steps on the core and on the model, and compares the two after each.
import type { Lifetime, OwnedLifetime } from '@ninelives/api';
import { currentLifetime, DependencyRegistry, invalidate, refresh } from '@ninelives/core';
import { setImmediate as settle } from 'node:timers/promises';
import { vi } from 'vitest';
import { App, pick, PLANNED, type Host, type Place } from './app.js';
import { Delegates } from './delegates.js';
import { Model, Node, reach } from './model.js';
import { Outdating } from './outdating.js';
import { TICK, type Action, type Program, type Read, type Step } from './program.js';

interface Target extends Place {
  node: Node;
  lifetime: Lifetime;
}

const DISPOSER_FAILED = new Error('A disposer failed.');

export class Run implements Host {
  readonly model = new Model();
  readonly outdating = new Outdating(this.model, () => this.isReading);
  reading: Host['reading'];
  factories = 0;
  /** What `performance.now()` gives. */
  time = 0;

  private readonly delegates: Delegates;
  private readonly registries: { app: App; real: DependencyRegistry<App> }[] = [];
  private readonly targets: Target[] = [];
  private readonly opened: Target[] = [];
  private readonly gates: ((rejects: boolean) => void)[] = [];
  private readonly judged = new Set<unknown>([PLANNED]);
  /** By what their lifetimes stand for in the core. */
  private readonly nodes = new Map<unknown, Node>();
  private owedErrors = 0;
  private unresolved = 0;
  /** Bounds the actions of factories and disposers, which could set each other off for ever. */
  private reentries = 12;
  private endedFromWithin = false;
  private depth = 0;
  /** What the `dispose` call on the stack has ended. */
  private ending: Node[] = [];

  constructor(private readonly program: Program) {
    this.delegates = new Delegates(this, program.injectors);
    this.addRegistry(this.model.root);
  }

  /** Gives the laws that were broken at the first step that broke one. */
  async play() {
    const { model, gates } = this;
    for (const step of this.program.steps) {
      await this.take(step);
      if (model.faults.length) return model.faults;
    }
    await this.take({ type: 'disposeRegistry', registry: 0 });
    while (gates.length) await this.take({ type: 'settle', gate: 0, rejects: false });

    for (const node of model.nodes) model.expect(node.phase === 'closed', node, 'never closed');
    model.expect(!this.unresolved, model.root, 'left a dispose() or a refresh() unsettled');
    model.expect(!this.owedErrors, model.root, 'did not report each failed disposer once');
    model.expect(!vi.getTimerCount(), model.root, 'left a timer');
    return model.faults;
  }

  private async take(step: Step) {
    const { model, gates } = this;
    if (step.type === 'settle') {
      if (!gates.length) return;
      gates.splice(step.gate % gates.length, 1)[0](step.rejects);
      await settle();
      return this.verify();
    }
    if (step.type !== 'tick') {
      this.act(step);
      this.verify();
    }
    for (let left = step.type === 'tick' ? step.ticks : 0; left; left--) {
      model.tick();
      this.time += TICK;
      vi.advanceTimersByTime(TICK);
      this.verify();
    }
    await settle();
  }

  private verify() {
    this.model.verify();
    this.outdating.verify();
  }

  private get isReading() {
    return !!(this.reading || this.factories || this.depth);
  }

  private act(action: Action) {
    const live = <T extends Target>(targets: T[]) =>
      targets.filter(({ node }) => !node.ended && !node.registry.cut);
    // No instance is young and no failure recent: loops.test.ts has those.
    if (action.type === 'outdate') this.time += 100;
    if (action.type === 'outdateOwn') this.time += 5000;
    try {
      if ('target' in action) {
        const target = pick(live(this.candidatesFor(action)), action.target);
        if (!target) return;
        if (action.type === 'inject') this.inject(target, action);
        else if (action.type === 'open') this.open(target.node, target.lifetime, target.app);
        else if (action.type === 'openScope') this.openScope(target, action);
        else if (action.type === 'outdateOwn') this.outdateOwn(target, action.verb);
        else this.dispose(target.node, target.lifetime as OwnedLifetime);
      } else if (action.type === 'readUnheld') {
        // Inside a factory, a lifetime would be current.
        if (!this.depth) this.registries[0].app.read(undefined, action.read);
      } else {
        const { app, real } = pick(this.registries, action.registry);
        if (action.type === 'disposeRegistry') this.dispose(app.registry, real);
        else if (app.registry.cut) return;
        else if (action.type === 'addRegistry') this.addRegistry(new Node('child'), { app, real });
        else if (action.type === 'outdate') app.outdate(action);
        else if (action.type === 'create') this.create(app, real, action.reads);
        else this.inject(this.open(app.registry, real, app), action);
      }
    } catch (error) {
      this.judge(error);
    }
  }

  private candidatesFor(action: Action) {
    if (action.type === 'dispose') return this.opened;
    if (action.type === 'outdateOwn') {
      const suits = ({ role, home }: Node) =>
        role === 'shared' && (home || action.verb !== 'refresh');
      return this.targets.filter(({ node }) => suits(node));
    }
    const inScope = this.targets.filter(({ node }) => node.scope && !node.ended);
    const wantsScope = action.type === 'inject' && action.injector !== undefined;
    return wantsScope ? [...inScope, ...inScope, ...this.targets] : this.targets;
  }

  private outdateOwn({ node, lifetime }: Target, verb: 'invalidate' | 'refresh') {
    if (verb === 'invalidate') {
      this.outdating.invalidateOwn(node);
      return invalidate(lifetime);
    }
    this.outdating.refresh([node], () => false);
    this.awaitRefresh(refresh(lifetime));
  }

  awaitRefresh(promise: Promise<void>) {
    this.unresolved++;
    void promise.catch((error) => this.judge(error)).finally(() => this.unresolved--);
  }

  /** Hears of the steps whose moments are the core's to choose. */
  private listenTo(real: DependencyRegistry<App>) {
    const { model, outdating, nodes } = this;
    const lifetime = real.open();
    const { registry } = Object(lifetime).seam();
    void lifetime.dispose();
    const isStaleInCore = ({ lifetime }: Node) => !!Object(lifetime).seam().staleBecause;
    const ignore = () => {};
    registry.watcher = {
      ...{ building: ignore, built: ignore, failed: ignore, closing: ignore, closed: ignore },
      held: (held, holder) =>
        nodes.has(held) && nodes.has(holder) && model.onHold(nodes.get(holder)!, nodes.get(held)!),
      outdated(how, instance, cause) {
        const node = nodes.get(instance);
        if (how !== 'stale' || cause !== instance || !node || node.stale) return;
        const hasSuccessor = !registry.tree.outdating.refreshes.has(instance);
        outdating.noteStale(node, hasSuccessor, isStaleInCore);
      },
    };
  }

  private addRegistry(node: Node, parent?: Run['registries'][0]) {
    const app = new App(this, this.program.components, node, parent?.app);
    const onError = (error: unknown) => {
      if (error === DISPOSER_FAILED) return this.owedErrors--;
      if (Object(error).code === 'OVERDUE') return this.noteOverdue(error);
      this.judge(error);
      this.outdating.noteReport();
    };
    const real = new DependencyRegistry(app, { parent: parent?.real, onError });
    parent?.app.registry.owns.push(node);
    if (parent) this.model.registries.push(node);
    this.listenTo(real);
    this.delegates.register(app, real);
    this.create(app, real, []);
    this.registries.push({ app, real });
  }

  private noteOverdue(error: unknown) {
    this.judged.add(error);
    const instances = [...this.nodes].filter(([it]) => {
      return Object(it).registry?.tree.outdating.refreshes.get(it)?.error === error;
    });
    this.outdating.noteOverdue(instances[0][1]);
  }

  private create(app: App, real: DependencyRegistry<App>, reads: Read[]) {
    const { model } = this;
    let previous: Node | undefined;
    real.create(() => {
      const node = Object.assign(model.add('create', app.registry), { role: 'create' });
      const replaced = previous;
      previous = node;
      if (replaced) model.expect(replaced.untold, replaced, 'selected again for no reason');
      app.registry.owns.push(node);
      this.watch(node, currentLifetime(), { app });
      app.readAll(node, reads, true);
      model.finish(node);
      if (replaced) replaced.cut = true;
    });
  }

  private openScope(target: Target, { nested, scope, key }: Action & { type: 'openScope' }) {
    const { app } = target;
    const { real } = this.registries.find((registry) => registry.app === app)!;
    const [parent, inside] = nested ? [target.node, target.lifetime] : [app.registry, real];
    // A hand-written parent, so that the model knows of the opening before any delegate is made.
    let opening: Target;
    const open = () => {
      opening = this.open(parent, inside, app);
      this.delegates.enter(opening.node, opening.lifetime, scope, key);
      return opening.lifetime;
    };
    try {
      this.delegates.openScope({ open } as never, scope, key);
    } catch (error) {
      this.judge(error, (code) => code === 'ENDED' && opening.node.ended);
    }
  }

  private open(parent: Node, real: Pick<Lifetime, 'open'>, app: App) {
    const node = this.model.add('lifetime', app.registry);
    parent.owns.push(node);
    Object.assign(node, { role: 'opened', scope: parent.scope });
    const onStale = () => {
      this.model.expect(node.untold-- > 0, node, 'was told of no invalidation');
      this.model.expect(!this.factories, node, 'was told inside a factory');
      this.reenter(this.program.onStale);
    };
    this.watch(node, real.open(undefined, { onStale }), { app });
    this.opened.push(this.targets.at(-1)!);
    return this.targets.at(-1)!;
  }

  private inject(
    { node, lifetime, app, home }: Target,
    { injector, reads, throws }: { injector?: number; reads: Read[]; throws?: boolean },
  ) {
    const [holds, owns] = [node.holds.length, node.owns.length];
    this.delegates.inject(node, lifetime, app, injector, () => {
      try {
        for (const read of reads) app.read(node, read, home);
        if (throws) throw PLANNED;
      } catch (error) {
        if (node.ended) throw error;
        node.holds.length = holds;
        for (const owned of node.owns.slice(owns)) {
          owned.cut ||= this.opened.some((child) => child.node === owned);
        }
        throw error;
      }
    });
  }

  private dispose(node: Node, real: { dispose(): Promise<void> }) {
    const { model } = this;
    const isRegistry = node.registry === node;
    const before = [...reach([node], ({ ended }) => ended)];
    const cut = (ending: Node) => {
      ending.cut = true;
      for (const owned of ending.owns) if (owned.registry === owned) cut(owned);
      this.delegates.cutAllOf(ending);
    };
    // The promise of a registry that ends under a running factory cannot cover what that holds.
    if (this.depth && isRegistry && !node.cut) this.endedFromWithin = true;
    cut(node);
    // A disposer may get a promise that resolves at once.
    if (this.depth) return void real.dispose();

    const after = model.reachable();
    const covered = isRegistry
      ? model.nodes.filter(({ registry }) => registry === node && !this.endedFromWithin)
      : (this.ending = before.filter((ended) => !after.has(ended)));
    this.unresolved++;
    void real.dispose().then(() => {
      this.unresolved--;
      for (const ended of covered) {
        model.expect(ended.phase === 'closed', ended, `outlasted the dispose() of ${node.name}`);
      }
    });
    this.ending = [];
  }

  watch(node: Node, lifetime: Lifetime, place?: Place) {
    node.lifetime = lifetime;
    this.nodes.set(Object(lifetime).seam?.(), node);
    if (place) this.targets.push({ node, lifetime, ...place });
    lifetime.onDispose(() => {
      if (!node.hasValue) this.beginClosing(node);
      const disposed = node.phase === 'closing' && !node.flushing;
      this.model.expect(disposed, node, 'ran its cleanup twice, or before its value was disposed');
      node.phase = 'closed';
    });
  }

  beginClosing(node: Node) {
    const { model, ending } = this;
    model.beginClosing(node);
    if (this.depth || !ending.includes(node)) return;
    for (const other of ending) {
      const ready = other.phase === 'open' && !other.pending && !model.usersOf(other).length;
      model.expect(!ready || other.started < node.finished, node, `closed before ${other.name}`);
    }
  }

  reenter(action: Action | undefined) {
    if (!action || this.reentries-- <= 0) return;
    this.depth++;
    this.act(action);
    this.depth--;
  }

  gate() {
    return new Promise<void>((resolve, reject) =>
      this.gates.push((rejects) => (rejects ? reject(PLANNED) : resolve())),
    );
  }

  failDisposer(): never {
    this.owedErrors++;
    throw DISPOSER_FAILED;
  }

  judge(error: unknown, justified?: (code: unknown) => unknown) {
    if (this.judged.has(error)) return;
    this.judged.add(error);
    if (!justified?.(Object(error).code)) this.model.faults.push(`Unexpected ${error}`);
  }
}
