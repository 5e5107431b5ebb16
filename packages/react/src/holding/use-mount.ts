import * as React from 'react';
import { soon } from '../basics/clock.js';

/** Something that lasts for as long as a React component is mounted with it. */
export interface Mountable {
  /** How many effects keep it. */
  effects: number;
  commit(): void;
  release(): void;
}

/**
 * Commits `subject` with this render, and releases it a microtask after the last effect has let go.
 * That outlasts StrictMode's replay and the cleanups of the children.
 */
export function useMount(subject: Mountable | undefined): void {
  // An insertion effect stays when <Activity> hides the screen. Before there was an Activity, its
  // cleanup was skipped under a Suspense fallback, and the passive effect is enough.
  React.useInsertionEffect(() => {
    subject?.commit();
    if (subject && 'Activity' in React) return keep(subject);
  }, [subject]);
  React.useEffect(() => subject && keep(subject), [subject]);
}

/** What has lost its last effect in this task. */
const unmounted: Mountable[] = [];

function keep(subject: Mountable): () => void {
  subject.effects++;
  return () => {
    subject.effects--;
    if (subject.effects) return;
    if (!unmounted.length) soon(releaseUnmounted);
    unmounted.push(subject);
  };
}

function releaseUnmounted(): void {
  for (const subject of unmounted.splice(0)) {
    if (!subject.effects) subject.release();
  }
}
