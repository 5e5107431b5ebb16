import { useInjected, useInjectedState, useSuspenseInjected } from '@ninelives/react';
import * as React from 'react';
import {
  Component,
  Suspense,
  useCallback,
  useEffect,
  useInsertionEffect,
  useLayoutEffect,
} from 'react';
import { Chat } from './chat.js';
import { spend } from './clock.js';

/** Uses a resource at each moment that React gives a screen. Returns a ref that does so too. */
export function useEverywhere(resource) {
  const touch = (kind) => {
    resource.use(kind);
    return () => void resource.use(`the cleanup of ${kind}`);
  };
  resource.use('a render');
  useInsertionEffect(() => touch('an insertion effect'));
  useLayoutEffect(() => touch('a layout effect'));
  useEffect(() => touch('an effect'));
  return useCallback(() => void resource.use('a ref'), [resource]);
}

export function Show({ value }) {
  return <span ref={useEverywhere(value)}>{value.name}</span>;
}

export function Room({ id, injector = Chat, method = 'room', seen, children }) {
  const value = useInjected(injector, method, id);
  return useScreen(value, `${method === 'room' ? 'model' : method} ${id}`, seen, children);
}

export function History({ id, injector = Chat, method = 'history', seen, children }) {
  const value = useSuspenseInjected(injector, method, id);
  return useScreen(value, `${method === 'room' ? 'model' : method} ${id}`, seen, children);
}

/** Shows a status, and then the value if there is one. */
export function State({ injector = Chat, method, id, seen }) {
  const state = useInjectedState(injector, method, id);
  const { status, value } = state;
  useLayoutEffect(() => void seen?.(state));
  return (
    <>
      <b>{status}</b>
      {value?.use ? <Show value={value} /> : value && <b>{value}</b>}
    </>
  );
}

/** The other way to suspend, on React 19. */
export const useUse = (...args) => React.use(useInjected(...args));

function useScreen(value, expected, seen, children) {
  if (value.name !== expected) value.ledger.faults.push(`got ${value.name} for ${expected}`);
  useEverywhere(value);
  useLayoutEffect(() => void seen?.(value));
  return (
    <>
      <Show value={value} />
      {children}
    </>
  );
}

/** Suspends until a deferred promise has settled. */
export function Wait({ on }) {
  // React 19 can render without end while two thrown promises are pending.
  if (React.use) React.use(on.promise);
  else if (!on.settled) throw on.promise;
  return null;
}

export function Throw({ error }) {
  throw error;
}

/** Takes `count` time slices to render. */
export function Slow({ count = 5, ms = 20 }) {
  return Array.from({ length: count }, (_, i) => <Slice key={i} ms={ms} />);
}

function Slice({ ms }) {
  spend(ms);
  return null;
}

export function Loading({ children }) {
  return <Suspense fallback={<i>loading</i>}>{children}</Suspense>;
}

/** All that boundaries have caught in this test. */
export const caught = [];
const failed = new Set();

export class Boundary extends Component {
  state = { failed: false };

  static getDerivedStateFromError() {
    return { failed: true };
  }

  componentDidCatch(error) {
    caught.push(error);
    failed.add(this);
  }

  render() {
    return this.state.failed ? <b>failed</b> : this.props.children;
  }
}

export function resetBoundaries() {
  for (const boundary of failed) boundary.setState({ failed: false });
  failed.clear();
}
