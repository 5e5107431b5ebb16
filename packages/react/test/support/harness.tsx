import { advance, idle } from './clock.js'; // Before React DOM.
import { RegistryProvider } from '@ninelives/react';
import * as React from 'react';
import { afterEach, beforeEach, describe, expect, vi } from 'vitest';
import { createChat } from './chat.js';
import { caught, resetBoundaries } from './screens.js';
import './stacks.js';

/** Where there is no window, the tests run on React's test renderer. */
export const hasDom = typeof window !== 'undefined';
const renderer = await (hasDom ? import('./dom-renderer.js') : import('./test-renderer.js'));

export const { flushSync } = renderer;

export const ABANDON_AFTER = 30_000;
/** The longest that React holds back the commit that replaces a fallback. */
export const THROTTLE = 500;

export const isReact19 = parseInt(React.version) >= 19;
export const isProduction = process.env.NODE_ENV === 'production';

/** The test renderer of React 18 ignores StrictMode, and React's production build has no `act`. */
const isPossible = ({ strict, act }) =>
  !(strict && !hasDom && !isReact19) && !(act && isProduction);

export const modes = [
  { name: 'on the real scheduler', strict: false, act: false },
  { name: 'on the real scheduler, in StrictMode', strict: true, act: false },
  { name: 'under act', strict: false, act: true },
  { name: 'under act, in StrictMode', strict: true, act: true },
].filter(isPossible);
const realModes = modes.filter(({ act }) => !act);

let mode;
let apps = [];
let roots = [];
/** What was written to the console, or recovered from. A test takes out what it expects. */
export const logged = [];

/** Defines tests once for each mode. Each ends with the checks of `finish`. */
export function inEveryMode(define, among = modes) {
  describe.each(among.map((each) => [each.name, each]))('%s', (_, each) => {
    beforeEach(() => begin(each));
    afterEach(finish);
    // StrictMode does nothing in production.
    define({ ...each, doubles: each.strict && !isProduction });
  });
}

/** For what `act` hides: time slices and late commits. */
export const onRealScheduler = (define) => inEveryMode(define, realModes);

export async function begin(next) {
  mode = next;
  globalThis.IS_REACT_ACT_ENVIRONMENT = mode.act;
  for (const level of ['error', 'warn']) {
    vi.spyOn(console, level).mockImplementation((...parts) => log(messageOf(parts)));
  }
  // React 18 dates updates by the last concurrent render. After a jump of the clock they would
  // count as starved, and get no time slices.
  await run(() => addRoot().render(null));
}

/**
 * Unmounts all, and checks that nothing was used after its disposal or disposed twice, that nothing
 * is left although the registries are still open, and that nothing was logged.
 */
export async function finish() {
  try {
    await run(() => roots.forEach((root) => root.unmount()));
    const waiting = apps.flatMap((app) => [...app.requests, ...app.chunks, ...app.uploads]);
    await run(() => waiting.forEach((each) => each.resolve()));
    await pass(10 * ABANDON_AFTER);
    for (const { ledger, lifetimes } of apps) {
      expect(ledger.faults).toEqual([]);
      expect(ledger.alive()).toEqual([]);
      expect(lifetimes.filter((lifetime) => !lifetime.ended).length, 'open lifetimes').toBe(0);
    }
    expect(vi.getTimerCount(), 'timers').toBe(0);
    const unexpected = logged.filter((message) => !isAboutCaughtError(message));
    const summary = unexpected.map((message) => message.cause ?? message).join('\n');
    expect(unexpected, summary).toEqual([]);
  } finally {
    for (const { registry } of apps) void registry.dispose();
    resetBoundaries();
    apps = [];
    roots = [];
    logged.length = caught.length = 0;
    vi.restoreAllMocks();
  }
}

/** Core warns of an async dep that is slow, which in these tests is on purpose. */
function log(message) {
  if (!/is still pending after 10 s/.test(message)) logged.push(message);
}

/** React 19 logs a caught error after a format string, unless the root has a handler for it. */
const messageOf = ([first, second]) => (/^%o/.test(first) ? second : first);

/** The test renderer of React 18 reports an error as text. */
export const isReportOf = (error, message) => message === error || message === `Warning: ${error}`;

function isAboutCaughtError(message) {
  return caught.some((error) => isReportOf(error, message)) || /^The above error/.test(message);
}

/** Does `work`, and all that follows from it while the clock stands still. */
export async function run(work) {
  if (!mode.act) {
    work();
    return idle();
  }
  await React.act(async () => {
    work();
    await idle();
  });
}

/** Lets `ms` go by, or less if `until` comes true. */
export const pass = (ms, until) => advance(ms, run, until);

/** Does `work`, and waits out the time for which React may hold back the commit. */
export async function settle(work) {
  await run(work);
  await pass(THROTTLE);
}

/** The chat app, with a root of its own. Its screens may be given another registry instead. */
export function setup({ abandonAfter, registry: other, ...options } = {}) {
  const app = createChat(options);
  app.registry = other ?? app.registry;
  const { registry } = app;
  apps.push(app);

  const provide = (node) => (
    <RegistryProvider registry={registry} abandonAfter={abandonAfter}>
      {node}
    </RegistryProvider>
  );
  const root = addRoot();
  return {
    ...app,
    root,
    provide,
    text: root.text,
    /** Renders `node` under the provider. */
    render: (node) => run(() => root.render(provide(node))),
    transition: (node) => run(() => React.startTransition(() => root.render(provide(node)))),
  };
}

/** A root that obeys the mode. Given `html`, its first render hydrates that. */
export function addRoot(html) {
  const Mode = mode.strict ? React.StrictMode : React.Fragment;
  const root = renderer.createRoot(html, (error) => logged.push(error));
  const handle = { ...root, render: (node) => root.render(<Mode>{node}</Mode>) };
  roots.push(handle);
  return handle;
}
