import type { Injector } from '@ninelives/api';
import * as React from 'react';
import type { Call } from './call.js';
import { label, watchRender } from './development.js';
import { fail } from './errors.js';
import { throwIfFailed, watchLoad } from './failures.js';
import { useHost, type Host } from './host.js';
import { attempt, commit, endAttempt, retain, type Injection, type Slot } from './injection.js';

/** Gives a new injection its value. */
type Inject = (call: Call, injection: Injection) => unknown;

const ignore = () => {};

/** The life cycle that both hooks share. */
export function useInjection(call: Call, inject: Inject): Injection {
  const host = useHost();
  const [[slot], setSlot] = React.useState<[Slot]>([{}]);
  const injection = resolve(host, slot, call, inject);
  watchRender(slot, call, host);

  // An insertion effect stays when <Activity> hides the screen. Before there was an Activity, its
  // cleanup was skipped under a Suspense fallback, and the passive effect is enough.
  React.useInsertionEffect(() => {
    commit(injection);
    if ('Activity' in React) return retain(injection);
  }, [injection]);
  React.useEffect(() => retain(injection), [injection]);

  // A commit so late that it finds its attempt abandoned renders again, before paint. This is a
  // layout effect, spelled so that React 18 does not warn of it on the server.
  React.useImperativeHandle(ignore, () => injection.lifetime.ended && setSlot([injection.slot]), [
    injection,
  ]);

  return injection;
}

function resolve(host: Host, slot: Slot, call: Call, inject: Inject): Injection {
  const { injector, selection, args } = call;
  if (!(injector as Call['injector'] | undefined)?.injectWith) fail('BAD_ARGUMENT', 'an injector');
  if (!Array.isArray(args)) fail('BAD_ARGUMENT', 'deps to be an array');
  // A select function is new at each render, but its source tells it from that of another hook.
  const what = typeof selection === 'function' ? String(selection) : selection;
  const request = [inject, injector.name, what, ...args.map(host.registry.keyOf)];

  if (answers(slot.committed, host, request)) return slot.committed!;
  if (!answers(slot.rendered, host, request)) {
    throwIfFailed(host, injector.name);
    slot.rendered = start(host, slot, request, call, inject);
  }
  attempt(slot.rendered!);
  return slot.rendered!;
}

function answers(injection: Injection | undefined, host: Host, request: unknown[]): boolean {
  return (
    injection?.host.memory === host.memory &&
    injection.request.length === request.length &&
    injection.request.every((key, i) => key === request[i] || Object.is(key, request[i])) &&
    !injection.lifetime.ended
  );
}

function start(host: Host, slot: Slot, request: unknown[], call: Call, inject: Inject): Injection {
  const { name } = call.injector;
  const lifetime = host.registry.open(name);
  const injection: Injection = { host, slot, request, lifetime, effects: 0, render: 0 };
  lifetime.onDispose(() => endAttempt(injection));
  label(lifetime, call, injection);
  try {
    injection.value = inject(call, injection);
    return injection;
  } catch (error) {
    void lifetime.dispose();
    // The injector may be another one, which this one's delegate uses.
    const { code, injector } = Object(error) as { code?: string; injector?: Injector<unknown> };
    throw code === 'NOT_LOADED' && injector
      ? watchLoad(host, name, host.registry.load(injector))
      : error;
  }
}
