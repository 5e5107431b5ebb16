/*
 * The order in which ended vertices close: each after its users and children, otherwise the newest
 * first. A vertex counts what it waits for as its *blockers*. An open vertex has them too, so that
 * if it ends later, it still waits for a user that is slow to close.
 */
import { Heap } from './heap.js';
import { ringBreaks } from './rings.js';
import { removeFromHeld, removeFromHolder, usedBy, type Sweep, type Vertex } from './vertex.js';

/** The vertices whose disposers are on the call stack. */
const closing: Vertex[] = [];

/** Closes vertices that have ended together, as far as that can be done now. */
export function sweep(ended: Vertex[]): void {
  const progress: Sweep = { unclosed: ended.length, closed: undefined, resolve: undefined };
  for (const vertex of ended) {
    vertex.sweep = progress;
    dropHolders(vertex);
    block(vertex); // Until all have been interrupted.
    blockWhatItNeeds(vertex);
  }
  if (ended.some(mayCloseRing)) {
    for (const edge of ringBreaks(ended)) {
      removeFromHolder(edge);
      edge.held.blockers--;
    }
  }

  for (const vertex of ended) vertex.interrupt?.();
  const ready = new Heap(closesBefore);
  for (const vertex of ended) removeBlocker(vertex, ready);
  closeAll(ready);

  if (progress.unclosed > 0) {
    progress.closed = new Promise((resolve) => (progress.resolve = resolve));
    for (const vertex of ended) if (vertex.state !== 'closed') vertex.onDelay();
  }
}

/** Keeps a vertex from closing until `unblock`. */
export function block(vertex: Vertex): void {
  vertex.blockers++;
}

export function unblock(vertex: Vertex): void {
  const ready = new Heap(closesBefore);
  removeBlocker(vertex, ready);
  closeAll(ready);
}

/** Resolves once all that ended with `vertex` has closed, or at once if that waits for the caller. */
export function whenClosed({ sweep }: Vertex): Promise<void> {
  return sweep?.closed && !waitsForCaller(sweep) ? sweep.closed : Promise.resolve();
}

/** A vertex that was ended by force may have holders that live on. */
function dropHolders(vertex: Vertex): void {
  while (vertex.support) {
    removeFromHolder(vertex.support);
    removeFromHeld(vertex.support);
  }
}

function blockWhatItNeeds(vertex: Vertex): void {
  for (let edge = vertex.firstHold; edge; edge = edge.nextHold) {
    if (edge.kind === 'uses') block(edge.held);
  }
  if (vertex.parent) block(vertex.parent);
}

/** Every ring has a member with a user, that itself uses a newer one. Most sweeps have none. */
function mayCloseRing(vertex: Vertex): boolean {
  if (vertex.blockers === 1) return false;
  for (let edge = vertex.firstHold; edge; edge = edge.nextHold) {
    if (edge.kind === 'uses' && edge.held.born > vertex.born) return true;
  }
  return false;
}

function closesBefore(a: Vertex, b: Vertex): boolean {
  return a.closesLast() === b.closesLast() ? a.born > b.born : b.closesLast();
}

function removeBlocker(vertex: Vertex, ready: Heap<Vertex>): void {
  vertex.blockers--;
  if (vertex.blockers === 0 && vertex.state === 'ended') ready.push(vertex);
}

function closeAll(ready: Heap<Vertex>): void {
  for (let vertex = ready.pop(); vertex; vertex = ready.pop()) {
    vertex.state = 'closing';
    closing.push(vertex);
    const pending = vertex.runDisposers();
    closing.pop();
    if (pending) finishLater(vertex, pending);
    else finish(vertex, ready);
  }
}

function finishLater(vertex: Vertex, pending: Promise<unknown>): void {
  void pending.then(() => {
    const ready = new Heap(closesBefore);
    finish(vertex, ready);
    closeAll(ready);
  });
}

function finish(vertex: Vertex, ready: Heap<Vertex>): void {
  vertex.state = 'closed';
  vertex.onClosed();
  for (let edge = vertex.firstHold; edge; edge = edge.nextHold) {
    if (edge.kind === 'uses') removeBlocker(edge.held, ready);
  }
  if (vertex.parent) removeBlocker(vertex.parent, ready);
  vertex.firstHold = vertex.lastHold = vertex.index = undefined;

  const progress = vertex.sweep!;
  progress.unclosed--;
  if (progress.unclosed === 0) progress.resolve?.();
}

function waitsForCaller(sweep: Sweep): boolean {
  const waiting = new Set(closing);
  for (const vertex of waiting) {
    if (vertex.sweep === sweep) return true;
    for (const used of usedBy(vertex)) waiting.add(used);
    if (vertex.parent) waiting.add(vertex.parent);
  }
  return false;
}
