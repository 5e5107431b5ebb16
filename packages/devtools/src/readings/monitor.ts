import type { Registry } from '@ninelives/api';
import { inspect, invalidateNode, observe, whyAlive } from '@ninelives/core/inspect';
import type { RegistryEvent } from '@ninelives/core/inspect';
import { annotate, type AnnotatedNode } from '../wording/annotations.js';
import { waitsForName } from '../wording/marks.js';
import { History, type Entry } from './history.js';

/** How many milliseconds of events make one update. */
const BATCH = 100;
/** No event tells of a commit, a step of a countdown, or a wait for a disposer, a retry or a name. */
const POLL = 250;
/** Nor of what happens in a child registry. */
const POLL_AT_REST = 2000;
/** A reading costs more the more nodes there are, so a large graph is read less often. */
const PAUSE_PER_NODE = 0.25;

/** A registry at one moment. Each list keeps its identity until it changes. */
export interface Reading {
  readonly nodes: readonly AnnotatedNode[];
  readonly entries: readonly Entry[];
  /** As `Date.now()` counts. */
  readonly time: number;
}

const isInFlux = (node: AnnotatedNode) =>
  node.uncommitted ||
  node.refresh ||
  node.state === 'closing' ||
  node.expiresAt !== undefined ||
  waitsForName(node);

/**
 * Records a registry's events from the start, and takes readings while someone watches. Events come
 * in the middle of the app's renders, so all that they do is set a timer.
 */
export class Monitor {
  readonly stop: () => void;
  private readonly history = new History();
  private listener: ((reading: Reading) => void) | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private batching = false;
  private last: Reading | undefined;
  private json = '';

  constructor(private readonly registry: Registry) {
    const unobserve = observe(registry, (event) => this.note(event));
    this.stop = () => {
      unobserve();
      this.unwatch();
    };
  }

  /** Gives `listener` a reading now, and one after each change, until the result is called. */
  watch(listener: (reading: Reading) => void): () => void {
    this.listener = listener;
    this.last = undefined;
    this.read();
    return () => this.unwatch();
  }

  /** The ids along each chain of holds that keeps a node alive. */
  chainsTo(id: number): number[][] {
    return whyAlive(this.registry, id).map((chain) => chain.map((node) => node.id));
  }

  invalidate(id: number): void {
    invalidateNode(this.registry, id);
    this.readSoon(); // The node may be a child registry's.
  }

  private unwatch(): void {
    this.listener = undefined;
    clearTimeout(this.timer);
  }

  private note(event: RegistryEvent): void {
    this.history.add(event);
    this.readSoon();
  }

  private readSoon(): void {
    if (!this.listener || this.batching) return;
    this.batching = true;
    this.readIn(BATCH);
  }

  private readIn(delay: number): void {
    clearTimeout(this.timer);
    const pause = (this.last?.nodes.length ?? 0) * PAUSE_PER_NODE;
    this.timer = setTimeout(() => this.read(), Math.max(delay, pause));
  }

  private read(): void {
    const { last } = this;
    const fresh = inspect(this.registry).nodes;
    const json = JSON.stringify(fresh);
    const nodes = last && json === this.json ? last.nodes : annotate(fresh);
    const entries = this.history.list(nodes);
    this.json = json;
    this.batching = false;

    const counting = nodes.some(({ expiresAt }) => expiresAt !== undefined);
    if (counting || nodes !== last?.nodes || entries !== last.entries) {
      this.listener?.((this.last = { nodes, entries, time: Date.now() }));
    }
    this.readIn(nodes.some(isInFlux) ? POLL : POLL_AT_REST);
  }
}
