/*
 * The laws, stated naively. The model is told who read what, and works out from scratch each time
 * what should be alive and what may close. It shares no code with the core.
 *
 * The laws leave some freedom in the order of the keepAlive periods within a ring. So the model
 * believes the core on whether an idle node is still in its period, and checks that against the
 * earliest and the latest end that the laws allow.
 */
import { TICK } from './program.js';

/** A registry, a lifetime, a scope, a delegate, a component or a dep instance. */
export class Node {
  /** The core's view of it. A registry and a plain newDep have none. */
  lifetime: { readonly ended: boolean } | undefined;
  holds: Node[] = [];
  /** What it keeps alive without using it: child lifetimes, child registries and lazyDeps. */
  owns: Node[] = [];
  /** Disposed by hand, or failed: it has ended whoever holds it. */
  cut = false;
  /** Its factory is on the call stack. */
  isBuilding = false;
  /** Its async factory has not settled. */
  pending = false;
  /** It has a value to dispose, and that value's async disposer is running. */
  hasValue = false;
  flushing = false;
  phase: 'open' | 'closing' | 'closed' = 'open';
  /** Its age lies between these. They differ for an async dep. */
  started = 0;
  finished = 0;

  /** Staleness stops at a lifetime that was opened, or is that of a `create`. */
  role: 'opened' | 'create' | 'shared' | 'delegate' | 'other' = 'other';
  stale = false;
  /** It has been invalidated, and not just made stale by a refresh. */
  wrong = false;
  /** It is stale, and no read may be given it any more. */
  replaced = false;
  evicted = false;
  /**
   * What kept it may still do so: it is a lazyDep that nothing held as it was outdated in a read, or a
   * successor or eager delegate that has yet to be started over.
   */
  mayLinger = false;
  /** The successor that a refresh has it keep alive. */
  keeps: Node | undefined;
  /** The same for one key of a wrapper or dep, in each build of the component. */
  place = '';
  /** What it read that then failed. */
  lacks: Node[] = [];
  /** For a newDep that is being built: its reader. */
  reader: Node | undefined;
  /** How many calls of `onStale` are due. */
  untold = 0;
  /** It waits for a load that keeps being outdated in flight, so those calls may be late, or never come. */
  mayBeToldLate = false;
  /** The innermost scope that it is in. For a scope, the one around it. */
  scope: Node | undefined;

  /** The component of a dep. */
  home: Node | undefined;
  keepAlive = 0;
  /** Shared by the components of a wrapper that has a cap. */
  cap: { maxIdle: number } | undefined;
  earliestEnd = 0;
  latestEnd = 0;
  /** Its end has been seen, and judged. */
  over = false;

  readonly registry: Node;

  constructor(
    readonly name: string,
    registry?: Node,
  ) {
    this.registry = registry ?? this;
  }

  get ended() {
    return this.lifetime?.ended ?? this.cut;
  }
}

/** All that `from` leads to, itself included, without entering a node that `skip` names. */
export function reach(from: Node[], skip: (node: Node) => boolean, owned = true) {
  const found = new Set<Node>();
  const visit = (node: Node) => {
    if (found.has(node) || skip(node)) return;
    found.add(node);
    node.holds.forEach(visit);
    if (!owned) return;
    for (const child of node.owns) if (!(child.mayLinger && child.ended)) visit(child);
    if (node.keeps && !(node.keeps.mayLinger && node.keeps.ended)) visit(node.keeps);
  };
  from.forEach(visit);
  return found;
}

const isCut = (node: Node) => node.cut;
const hasEnded = (node: Node) => node.ended;

export class Model {
  readonly root = new Node('registry');
  /** The child registries. */
  readonly registries: Node[] = [];
  readonly nodes: Node[] = [];
  readonly faults: string[] = [];
  onHold: (holder: Node, node: Node) => void = () => {};
  private time = 0;
  private age = 0;

  expect(ok: unknown, node: Node, fault: string) {
    if (!ok) this.faults.push(`${node.name} ${fault}`);
  }

  add(name: string, registry: Node) {
    const node = new Node(`${name}#${this.nodes.length}`, registry);
    node.started = node.finished = ++this.age;
    this.nodes.push(node);
    return node;
  }

  /** A dep has got its value. */
  finish(node: Node) {
    node.finished = ++this.age;
    if (!node.pending) node.started = node.finished;
    node.pending = false;
  }

  hold(holder: Node, node: Node) {
    if (holder !== node && !holder.holds.includes(node)) holder.holds.push(node);
    this.onHold(holder, node);
  }

  /** A read may renew the periods of all that it leads to. */
  touch(node: Node) {
    for (const reached of reach([node], hasEnded)) {
      if (reached.keepAlive) this.renew(reached, this.time);
    }
  }

  /** What the registry and the nodes in their keepAlive periods reach. */
  reachable(except?: Node) {
    const idle = this.nodes.filter((node) => node.keepAlive && node !== except && !node.ended);
    return reach([this.root, ...idle], isCut);
  }

  /** To be called before the clock moves on by a tick. */
  tick() {
    this.time += TICK;
    const live = this.nodes.filter((node) => !node.ended);
    const inUse = reach([this.root], isCut);
    for (const node of live) {
      if (!node.keepAlive) continue;
      const below = reach([node], hasEnded);
      const outside = live.filter((other) => !below.has(other));
      if (reach([this.root, ...outside], hasEnded).has(node)) this.renew(node, this.time);
      if (inUse.has(node)) node.earliestEnd = this.time + node.keepAlive;
    }
  }

  /** At the latest, a node ends when each member of its ring has had its period. */
  private renew(node: Node, time: number) {
    for (const other of reach([node], hasEnded)) {
      if (other.keepAlive && reach([other], hasEnded).has(node)) time += other.keepAlive;
    }
    node.latestEnd = Math.max(node.latestEnd, time);
  }

  /** The nodes that use this one, or are its children, and have not finished closing. */
  usersOf(node: Node) {
    return this.nodes.filter(
      (user) => user.phase !== 'closed' && (user.holds.includes(node) || node.owns.includes(user)),
    );
  }

  /** A lazyDep has an outside holder, or a period that ends only as its component closes. */
  private outlivesFailure(lazy: Node) {
    const idle = this.nodes.filter(({ home, keepAlive }) => keepAlive && home === lazy.home);
    return !lazy.ended || reach(idle, isCut, false).has(lazy);
  }

  /** The first of a node's disposers has been called. */
  beginClosing(node: Node) {
    this.expect(node.phase === 'open', node, 'was disposed twice');
    this.expect(!node.pending, node, 'closed under its running factory');
    this.expect(!reach([this.root], isCut).has(node), node, 'closed while it was reachable');
    node.phase = 'closing';
    for (const user of this.usersOf(node)) {
      // A builder that reads its own lazyDep uses it, which makes a ring of the two. One that fails
      // cannot wait for a lazyDep that something else keeps.
      const excused =
        node.owns.includes(user) && !reach([node], () => false, false).has(user)
          ? (user.cut && user.pending) || (node.cut && this.outlivesFailure(user))
          : node.cut ||
            (user.started < node.finished && reach([node], () => false, false).has(user));
      this.expect(excused, node, `closed before its user ${user.name}`);
    }
  }

  /** Compares the core with the model. To be called when no factory or disposer is running. */
  verify() {
    const reachable = this.reachable();
    const idle = new Map<unknown, number>();
    for (const node of this.nodes) {
      if (!node.lifetime || (node.over && node.phase === 'closed')) continue;
      const { ended, cap } = node;
      this.expect(ended !== reachable.has(node), node, ended ? 'ended early' : 'is unreachable');
      this.expect(
        ended || !node.untold || node.mayBeToldLate,
        node,
        'was not told of an invalidation',
      );
      this.expect(ended || !node.registry.cut, node, 'outlives its registry');

      if (ended && node.phase === 'open') {
        // What `create` holds may also wait for the registry's open lifetimes.
        const waits = node.pending || this.usersOf(node).length || node.role === 'create';
        this.expect(waits, node, 'has not closed, and waits for nothing');
      }
      const mayBeCutShort = cap || node.cut || node.home?.cut || node.registry.cut;
      if (node.keepAlive && ended && !node.over && !mayBeCutShort) {
        this.expect(this.time >= node.earliestEnd, node, 'had its keepAlive cut short');
      }
      if (node.keepAlive && !ended) {
        this.expect(this.time < node.latestEnd, node, 'outstays its keepAlive');
      }
      if (node.keepAlive && !ended && node.home?.phase === 'closed') {
        this.expect(this.reachable(node).has(node), node, 'idles in a component that failed');
      }
      if (cap && !ended && !this.reachable(node).has(node)) {
        idle.set(cap, (idle.get(cap) ?? 0) + 1);
        this.expect(idle.get(cap)! <= cap.maxIdle, node, 'is one idle component too many');
      }
      node.over = ended;
    }
  }
}
