/*
 * The laws of invalidation, refresh and eviction, stated naively.
 *
 * The core chooses the moment at which a successor takes over or is overdue, and at which a dep that
 * nobody uses is invalidated instead. So the model hears of those from the core, checks that they were
 * due, and works out for itself what follows.
 */
import { Node, reach, type Model } from './model.js';

/** A refresh that has been asked for. */
interface Wish {
  /** Whether a build has yet to begin for it. */
  isWaiting: boolean;
  /** Whether a build has failed or gone stale, so that the next may wait for a pause. */
  mayPause: boolean;
  /** At the most, the places whose refreshes led to it. */
  causes: Set<string>;
  /** Whether another refresh has set it off. */
  isTurn?: boolean;
  successor?: Successor;
}

interface Successor {
  node: Node;
  /** Has reads give it from now on. */
  takeOver(): void;
  beganAt?: number;
}

interface How {
  /** Given for a refresh, which stops at async deps unless they close a ring. */
  causes?: Set<string>;
  isStaleInCore?: (node: Node) => boolean;
  /** For an invalidation: the instances of its target that are stale already. */
  earlier?: Node[];
}

const NOTHING = Object.assign(new Node('nothing'), { cut: true, phase: 'closed' });

const isOpen = (node?: Node): node is Node => !!node && !node.ended && !node.cut;
const hasGone = (node: Node) => !isOpen(node);
const isFresh = (node?: Node): node is Node => isOpen(node) && !node.stale;
const isOpened = ({ role }: Node) => role === 'opened' || role === 'create';

export class Outdating {
  /** The shared deps whose factories have returned promises. */
  readonly asyncDeps = new Set<Node>();
  readonly lazyDeps = new Set<Node>();
  /** For a successor in flight: the instance that it is to replace. */
  private readonly predecessors = new Map<Node, Node>();
  private readonly wishes = new Map<Node, Wish>();
  private readonly failedBuilds: { old: Node; node: Node }[] = [];
  private readonly evictedByName = new Set<Node>();
  /** How many loads in each place have been outdated in flight. */
  private readonly outdatedLoads = new Map<string, Set<Node>>();
  private reports = 0;

  constructor(
    private readonly model: Model,
    private readonly isReading: () => boolean,
  ) {
    model.onHold = (holder, held) => held.evicted && this.evict([holder], true);
  }

  /** Each of these is to be called just before the core's. `covers` is for what failed. */
  invalidate(targets: (Node | undefined)[], covers: (failed: Node) => boolean) {
    const earlier = this.model.nodes.filter((it) => it.role === 'shared' && it.stale && covers(it));
    this.makeStale(targets, this.takeReaders(covers), { earlier });
  }

  invalidateOwn(node: Node) {
    if (node.wrong) return;
    if (node.replaced || this.predecessors.has(node)) this.invalidateAlone(node);
    else this.invalidate([node], isSameDepAs(node));
  }

  private invalidateAlone(node: Node) {
    this.makeStale([node], this.takeReaders(isSameDepAs(node)), {});
  }

  refresh(targets: (Node | undefined)[], covers: (failed: Node) => boolean, isAllKeys = false) {
    const present = targets.filter(isFresh);
    const asked = present.filter((node) => !(isAllKeys && node.evicted));
    for (const node of asked) this.ask(node, new Set(), false);
    const above = new Set(asked);
    for (const node of above) {
      const earlier = this.model.nodes.filter(({ keeps }) => keeps === node);
      for (const user of [...this.usersOf(node), ...earlier]) above.add(user);
    }
    this.noteOutdated([...above].filter((node) => !asked.includes(node)));
    const isAbsent = (failed: Node) => !present.some(isSameDepAs(failed));
    const readers = this.takeReaders((failed) => covers(failed) && isAbsent(failed));
    this.makeStale([], readers, { causes: new Set() });
  }

  evict(targets: (Node | undefined)[], isLater = false) {
    const mayBe = (node?: Node): node is Node =>
      isOpen(node) && !(isLater && node.evicted) && !isOpened(node);
    const marked = new Set(targets.filter(mayBe));
    if (!isLater) for (const node of marked) this.evictedByName.add(node);
    for (const node of marked)
      for (const user of this.usersOf(node).filter(mayBe)) marked.add(user);
    for (const node of marked) this.model.touch(node);
    for (const node of marked) Object.assign(node, { evicted: true, keepAlive: 0 });
    for (const node of marked) {
      const isOwnedLazy = this.lazyDeps.has(node) && !(isLater && node.home!.evicted);
      if (isOwnedLazy || (node.role === 'delegate' && !node.scope)) this.disown(node);
    }
  }

  inheritEviction(old: Node, successor: Node) {
    if (!this.evictedByName.has(old)) return;
    this.evict([successor], true);
    this.evictedByName.add(successor);
  }

  /** To be called as a node fails, before it lets go of anything. */
  noteFailure(node: Node) {
    for (let reader of this.usersOf(node)) {
      while (reader.reader) reader = reader.reader;
      reader.lacks.push(node, ...node.lacks);
    }
    const old = this.predecessors.get(node);
    const wish = old && this.wishes.get(old);
    if (wish?.successor?.node !== node) return;
    this.failedBuilds.push({ old, node });
    this.dropBuild(old, wish);
  }

  /** The core has aborted the build of one of these deps' successors for a newer one. */
  noteOverdue(old: Node) {
    const wish = this.wishes.get(old);
    const isDue = wish?.isWaiting && performance.now() - wish.successor!.beganAt! >= 30_000;
    this.model.expect(isDue, old, 'had a build aborted that was not overdue');
    this.dropBuild(old, wish!);
  }

  /** `onError` has been told of something that no disposer threw. */
  noteReport() {
    this.reports++;
  }

  /** Whether a build of this instance's dep can only be that of a successor. */
  awaitsSuccessor(old: Node | undefined): old is Node {
    return isFresh(old) && this.wishes.has(old);
  }

  beginSuccessor(old: Node, successor: Successor) {
    const { model } = this;
    const wish = this.wishes.get(old)!;
    model.expect(wish.isWaiting, old, 'was refreshed more often than was asked');
    const isBuilding = wish.successor && !wish.successor.node.stale;
    model.expect(!isBuilding && !old.pending, old, 'had two builds at a time');
    model.expect(wish.mayPause || this.isInUse(old), old, 'was loaded for nobody');
    Object.assign(wish, {
      isWaiting: false,
      successor: { ...successor, beganAt: performance.now() },
    });
    old.keeps = successor.node;
    this.predecessors.set(successor.node, old);
  }

  /** The instance that a successor in flight is to replace, or else the node itself. */
  presentOf(node: Node) {
    return this.predecessors.get(node) ?? node;
  }

  /** The core has made an instance stale of its own accord, and has yet to act on that. */
  noteStale(old: Node, hasSuccessor: boolean, isStaleInCore: (node: Node) => boolean) {
    const { model } = this;
    const wish = this.wishes.get(old);
    model.expect(wish, old, 'went stale for no reason');
    if (!hasSuccessor) {
      model.expect(!this.isInUse(old), old, 'was invalidated, though it is in use');
      return this.invalidateAlone(old);
    }

    const { node, takeOver } = wish!.successor!;
    model.expect(isFresh(node) && !node.pending, node, 'took over before it was ready');
    this.wishes.delete(old);
    this.predecessors.delete(node);
    if (wish!.isWaiting) this.ask(node, wish!.causes, !!wish!.isTurn);
    for (const earlier of model.nodes) if (earlier.keeps === old) earlier.keeps = node;
    takeOver();
    const causes = new Set(wish!.causes).add(old.place);
    // Those that are still on an earlier instance join in, if they are waiting for a build anyway.
    for (const [other, { isWaiting }] of this.wishes) {
      const isBehind = (used: Node) => used.keeps === node && used !== old;
      if (isWaiting && [...reach([other], hasGone, false)].some(isBehind)) this.ask(other, causes);
    }
    this.makeStale([old], this.takeReaders(isSameDepAs(old)), { causes, isStaleInCore });
  }

  /** To be called when no factory or disposer is running. */
  verify() {
    const { model, failedBuilds, reports } = this;
    for (const [old, { successor, mayPause }] of this.wishes) {
      const mayWait = mayPause || old.mayBeToldLate || this.mayFollowAnother(old);
      const isDue = isFresh(old) && !old.pending && !mayWait && !old.home!.ended;
      model.expect(!isDue || successor?.node.pending, old, 'is still to be refreshed');
    }
    const owed = failedBuilds.filter(({ old, node }) => isFresh(old) && !node.stale);
    const isRight = reports >= owed.length && reports <= failedBuilds.length;
    model.expect(isRight, model.root, 'did not report each failed refresh once');
    this.reports = failedBuilds.length = 0;
  }

  /** Its refresh was set off by another, and so was that of something which it has read. */
  private mayFollowAnother(old: Node) {
    const read = [...reach([old], hasGone, false)].filter((used) => used !== old);
    const turns = [...this.wishes].filter(([it, { isTurn }]) => isFresh(it) && isTurn);
    const others = turns.filter(([it]) => it !== old && read.some(isSameDepAs(it)));
    return turns.some(([it]) => it === old) && others.length > 0;
  }

  /** From the fourth load in a place that is outdated in flight, those who wait for it may hear late. */
  private noteOutdated(reached: Node[]) {
    for (const load of reached.filter((node) => node.home && (node.pending || node.isBuilding))) {
      const loads = this.outdatedLoads.get(load.place) ?? new Set();
      this.outdatedLoads.set(load.place, loads.add(load));
      if (loads.size < 4) continue;
      const waiters = new Set([load]);
      for (const waiter of waiters) for (const user of this.usersOf(waiter)) waiters.add(user);
      for (const waiter of waiters) waiter.mayBeToldLate = true;
    }
  }

  private ask(node: Node, causes: Set<string>, isTurn = true) {
    const old = this.presentOf(node);
    if (!isFresh(old)) return;
    const wish = this.wishes.get(old) ?? { isWaiting: true, mayPause: false, causes: new Set() };
    this.wishes.set(old, Object.assign(wish, { isWaiting: true, isTurn: wish.isTurn || isTurn }));
    for (const cause of causes) wish.causes.add(cause);
  }

  private dropBuild(old: Node, wish: Wish) {
    Object.assign(wish, { isWaiting: true, mayPause: true, successor: undefined });
    old.keeps = undefined;
  }

  private makeStale(
    targets: (Node | undefined)[],
    readers: Node[],
    { causes, isStaleInCore, earlier = [] }: How,
  ) {
    const { model } = this;
    const mayMark = (node?: Node): node is Node =>
      isOpen(node) && !(causes ? node.stale : node.wrong);
    const marked = new Set([...targets, ...earlier].filter(mayMark));
    const [told, spared] = [new Set<Node>(), new Set<Node>()];
    const isSpared = (user: Node) =>
      causes &&
      this.asyncDeps.has(user) &&
      !marked.has(user.home!) &&
      !(causes.has(user.place) && isStaleInCore?.(user));
    const meet = (user: Node) => {
      if (isOpened(user)) told.add(user);
      else if (mayMark(user)) (isSpared(user) ? spared : marked).add(user);
    };
    readers.filter(isFresh).forEach(meet);
    const passed = new Set(marked);
    for (const node of passed) {
      for (const user of this.usersOf(node)) {
        if (marked.has(node) || !isOpened(user)) meet(user);
        if (marked.has(user) || (user.stale && !causes)) passed.add(user);
      }
    }

    for (const node of told) node.untold++;
    for (const node of marked) model.touch(node); // A ring that it was in takes its turns anew.
    for (const node of marked) Object.assign(node, { stale: true, wrong: !causes, keepAlive: 0 });
    if (!causes) this.noteOutdated([...marked]);
    for (const node of marked) {
      if (node.replaced) continue;
      node.replaced = targets.includes(node) || !node.home?.stale;
      if (node.replaced) this.disown(node);
    }
    for (const [old, wish] of this.wishes) {
      const node = wish.successor?.node;
      if (!node || !(old.stale || node.stale)) continue;
      node.mayLinger = node.mayBeToldLate && !old.stale;
      if (node.mayLinger) Object.assign(wish, { isWaiting: true, mayPause: true });
      else this.dropBuild(old, wish);
    }
    for (const node of model.nodes) {
      const isLingering = node.keeps?.mayLinger && this.predecessors.has(node.keeps);
      if (node.keeps?.stale && !isLingering) node.keeps = undefined;
    }
    for (const node of spared) if (!node.stale) this.ask(node, causes!);
  }

  private disown(node: Node) {
    const { model } = this;
    if (node.role === 'delegate' && node.stale && node.mayBeToldLate)
      return void (node.mayLinger = true);
    const isUnheld = this.lazyDeps.has(node) && this.isReading() && !this.usersOf(node).length;
    if (isUnheld && !this.predecessors.has(node)) return void (node.mayLinger = true);
    // An injection that is running counts what its lifetime owns, so the list keeps its length.
    for (const { owns } of [model.root, ...model.registries, ...model.nodes]) {
      if (owns.includes(node)) owns[owns.indexOf(node)] = NOTHING;
    }
  }

  private usersOf(node: Node) {
    return this.model.nodes.filter(
      (user) => isOpen(user) && user.phase === 'open' && user.holds.includes(node),
    );
  }

  private readersOf(covers: (failed: Node) => boolean) {
    return this.model.nodes.filter((node) => isOpen(node) && node.lacks.some(covers));
  }

  private takeReaders(covers: (failed: Node) => boolean) {
    const readers = this.readersOf(covers);
    for (const reader of readers) reader.lacks = reader.lacks.filter((failed) => !covers(failed));
    return readers;
  }

  private isInUse(node: Node) {
    const wanted = new Set([node, ...this.readersOf(isSameDepAs(node))]);
    const users = this.model.nodes.filter((user) => isOpened(user) || user.role === 'delegate');
    const used = reach(users, hasGone, false);
    for (const user of used) {
      if (user.keeps) for (const kept of reach([user.keeps], hasGone, false)) used.add(kept);
    }
    return [...wanted].some((one) => used.has(one));
  }
}

const isSameDepAs = (node: Node) => (other: Node) =>
  other.place === node.place && other.home === node.home;
