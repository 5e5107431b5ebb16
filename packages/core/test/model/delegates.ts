// Registers a program's injectors on the real core, and tells the model of scopes and delegates.
import { Injector, Scope, type Lifetime, type Registry } from '@ninelives/api';
import { currentLifetime, type DependencyRegistry, type OpenScope } from '@ninelives/core';
import { pick, type App, type Host } from './app.js';
import type { Node } from './model.js';
import type { InjectorPlan } from './program.js';

const Anything = new Injector('anything', { fallback: () => ({}) });
const scopes = ['s0', 's1'].map((name) => new Scope<{ id: number } | void>(name));

interface ScopeRecord {
  node: Node;
  scope: number;
  key: number | undefined;
  /** The core's, as the seam gives it. */
  real?: unknown;
}

interface DelegateRecord {
  node: Node;
  app: App;
  plan: InjectorPlan;
  making: boolean;
}

export class Delegates {
  private readonly injectors;
  private readonly scopes: ScopeRecord[] = [];
  private readonly delegates: DelegateRecord[] = [];
  /** The lifetime whose injection is looking for its delegate. */
  private asking: Node | undefined;
  /** Completes the opening that `openScope` is making. */
  private entered: (() => void) | undefined;

  constructor(
    private readonly host: Host,
    plans: InjectorPlan[],
  ) {
    this.injectors = plans.map((plan, at) => ({ plan, injector: new Injector<Node>(`i${at}`) }));
  }

  register(app: App, real: DependencyRegistry<App>) {
    for (const { plan, injector } of this.injectors) {
      if (app.parent && !plan.inChildren) continue;
      const make = (_: App, scope?: OpenScope<unknown>) => this.make(app, plan, scope);
      if (plan.scope === undefined) real.register(injector, make);
      else real.register(injector, make, { scope: scopes[plan.scope], eager: plan.eager });
    }
  }

  openScope(parent: Registry, scope: number, key: number | undefined) {
    if (key === undefined) scopes[scope].open(parent);
    else scopes[scope].open(parent, { id: key });
    this.entered?.();
  }

  /** To be called just before the core makes `lifetime` an opening. */
  enter(node: Node, lifetime: Lifetime, scope: number, key: number | undefined) {
    const { model } = this.host;
    const outer = node.scope;
    const isShared = (other: ScopeRecord) =>
      other.scope === scope && other.key === key && other.node.scope === outer && !other.node.ended;
    let record = key === undefined ? undefined : this.scopes.find(isShared);
    if (!record) {
      record = { node: model.add(`s${scope}(${key})`, model.root), scope, key };
      record.node.scope = outer;
      if (outer) model.hold(record.node, outer);
      this.scopes.push(record);
    }
    model.hold(node, (node.scope = record.node));

    this.entered = () => {
      this.entered = undefined;
      const real = Object(lifetime).seam().scope;
      const sharers = this.scopes.filter((other) => other.real === real);
      const isRight = record.real ? record.real === real : sharers.length === 0;
      model.expect(isRight, node, 'is in the wrong scope');
      if (!record.real) this.host.watch(record.node, (record.real = real));
    };
  }

  inject(node: Node, lifetime: Lifetime, from: App, index: number | undefined, select: () => void) {
    if (index === undefined) return Anything.injectWith(lifetime, select);
    const { host } = this;
    const { plan, injector } = pick(this.injectors, index);
    let app = from;
    while (app.parent && !plan.inChildren) app = app.parent;
    const scope = this.nearest(node.scope, plan.scope);
    const lacksScope = plan.scope !== undefined && !scope;
    const present = this.present(app, plan, scope);
    const making = present?.making;

    this.asking = node;
    try {
      injector.injectWith(lifetime, (delegate) => {
        this.asking = undefined;
        const isRight =
          !lacksScope && delegate.scope === scope && delegate.registry === app.registry;
        host.model.expect(
          isRight && delegate === (present?.node ?? delegate),
          node,
          'got the wrong delegate',
        );
        if (present) host.model.hold(node, delegate);
        else
          host.model.expect(
            node.holds.includes(delegate) || node === delegate,
            node,
            'got an old delegate',
          );
        select();
      });
    } catch (error) {
      this.asking = undefined;
      host.judge(error, (code) => (code === 'NO_SCOPE' ? lacksScope : code === 'CYCLE' && making));
      throw error;
    }
  }

  /** The delegates that were made in a registry end with it, whatever holds their scopes. */
  cutAllOf(registry: Node) {
    for (const { node } of this.delegates) if (node.registry === registry) node.cut = true;
  }

  private make(app: App, plan: InjectorPlan, open: OpenScope<unknown> | undefined) {
    const { host, asking } = this;
    const { model } = host;
    this.asking = undefined;
    this.entered?.();
    const lifetime = currentLifetime();
    const scope = this.scopes.find(({ real }) => real === Object(lifetime).seam().scope);
    const node = Object.assign(model.add('delegate', app.registry), { role: 'delegate' });
    model.expect(asking || plan.eager, node, 'was made before its first use');
    model.expect(!this.present(app, plan, scope?.node), node, 'was made beside a live one');
    model.expect(Object(open?.key).id === scope?.key, node, 'was given the wrong key');

    const record = { node, app, plan, making: true };
    this.delegates.push(record);
    (scope?.node ?? app.registry).owns.push(node);
    if (scope) model.hold(node, (node.scope = scope.node));
    if (asking) model.hold(asking, node);
    host.watch(node, lifetime, { app });
    app.readAll(node, plan.reads, true);
    record.making = false;
    if (!node.ended) model.finish(node);
    return node;
  }

  private present(app: App, plan: InjectorPlan, scope: Node | undefined) {
    return this.delegates.find(
      ({ node, ...other }) =>
        other.app === app &&
        other.plan === plan &&
        node.scope === scope &&
        !node.ended &&
        !node.stale,
    );
  }

  private nearest(from: Node | undefined, scope: number | undefined) {
    let node = from;
    while (node && this.scopes.find((record) => record.node === node)!.scope !== scope)
      node = node.scope;
    return node;
  }
}
