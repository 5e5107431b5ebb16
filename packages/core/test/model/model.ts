/*
 * The laws, stated naively. The model is told who read what, and works out from scratch each time
 * what should be alive and what may close. It shares no code with the core.
 *
 * The laws leave some freedom in when a keepAlive period starts within a ring. So the model
 * believes the core on whether an idle node is still in its period, and checks that against the
 * earliest and the latest end that the laws allow.
 */
import { TICK } from './program.js';

/** A registry, a lifetime, a component or a dep instance. */
export class Node {
  /** The core's view of it. A registry and a plain newDep have none. */
  lifetime: { readonly ended: boolean } | undefined;
  holds: Node[] = [];
  /** What it keeps alive without using it: child lifetimes, child registries and lazyDeps. */
  owns: Node[] = [];
  /** Disposed by hand, or failed: it has ended whoever holds it. */
  cut = false;
  /** Its async factory has not settled. */
  pending = false;
  /** It has a value to dispose, and that value's async disposer is running. */
  hasValue = false;
  flushing = false;
  phase: 'open' | 'closing' | 'closed' = 'open';
  /** Its age lies between these. They differ for an async dep. */
  started = 0;
  finished = 0;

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
    if (owned) node.owns.forEach(visit);
  };
  from.forEach(visit);
  return found;
}

const isCut = (node: Node) => node.cut;
const hasEnded = (node: Node) => node.ended;
const keeps = (holder: Node, node: Node) =>
  holder.holds.includes(node) || holder.owns.includes(node);

export class Model {
  readonly root = new Node('registry');
  readonly nodes: Node[] = [];
  readonly faults: string[] = [];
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
      // Periods begin with the newest. One that began out of turn, under an older idle holder or in
      // a ring, does not begin again when a screen returns to that holder.
      const outOfTurn = live.some(
        (other) =>
          other !== node &&
          other.keepAlive &&
          (other.started < node.finished || below.has(other)) &&
          reach([other], hasEnded).has(node),
      );
      if (!outOfTurn && outside.some((other) => inUse.has(other) && keeps(other, node))) {
        node.earliestEnd = this.time + node.keepAlive;
      }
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
      this.expect(ended || !node.registry.cut, node, 'outlives its registry');

      if (ended && node.phase === 'open') {
        // What `create` holds may also wait for the registry's open lifetimes.
        const waits = node.pending || this.usersOf(node).length || node.registry.owns[0] === node;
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
