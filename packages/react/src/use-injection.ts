import type { Injector, Lifetime } from '@ninelives/api';
import * as React from 'react';
import { checkArgument } from './arguments.js';
import type { Call } from './call.js';
import { label, nameFor, watchRender } from './development.js';
import { fail } from './errors.js';
import { throwIfFailed, watchLoad } from './failures.js';
import { HostContext } from './host.js';
import { attempt, commit, endAttempt, retain, type Injection } from './injection.js';

/** The injections of one hook. A transition renders with its own while the screen keeps the old. */
export interface Slot {
  committed?: Injection;
  rendered?: Injection;
}

/** Gives a new injection its value. */
type Inject = (call: Call, lifetime: Lifetime, injection: Injection) => unknown;

const ignore = () => {};

/* eslint-disable react-hooks/immutability -- A slot is mutable by design. A render that is thrown
   away only adds an attempt to it, which ends by itself. */

/** The life cycle that both hooks share. */
export const useInjection = (call: Call, inject: Inject): Injection => {
  const host = React.useContext(HostContext) ?? fail('NO_REGISTRY', 'RegistryProvider');
  const [[slot], setSlot] = React.useState<[Slot]>([{}]);
  const [injector, selection, args] = call;
  const registry = host.registry;
  if (!(injector as Call[0] | undefined)?.injectWith) fail('BAD_ARGUMENT', 'injector');
  checkArgument('deps', args);
  // A select function is new at each render, but its source tells it from that of another hook.
  const what = typeof selection === 'function' ? String(selection) : selection;
  const request = [inject, injector.name, what, ...args].map(registry.keyOf).join();
  let injection = [slot.committed, slot.rendered].find(
    (known) =>
      known?.request === request && known!.host.registry === registry && !known!.lifetime.ended,
  );

  if (!injection) {
    throwIfFailed(host, injector.name);
    const lifetime = registry.open(nameFor(call) ?? injector.name);
    injection = slot.rendered = { host, lifetime, request, effects: 0 };
    lifetime.onDispose(() => endAttempt(injection!));
    label(injection);
    try {
      injection.result = inject(call, lifetime, injection);
    } catch (error) {
      void lifetime.dispose();
      // The injector may be another one, which this one's delegate uses.
      const unloaded = (error as { unloaded?: Injector<unknown> } | undefined)?.unloaded;
      throw unloaded ? watchLoad(host, injector.name, registry.load(unloaded)) : error;
    }
  }
  if (injection !== slot.committed) attempt(injection);
  watchRender(slot, call, host);

  // An insertion effect stays when <Activity> hides the screen. Before there was an Activity, its
  // cleanup was skipped under a Suspense fallback, and the passive effect is enough.
  React.useInsertionEffect(() => {
    commit((slot.committed = injection));
    if ('Activity' in React) return retain(injection);
  }, [slot, injection]);
  React.useEffect(() => retain(injection), [injection]);

  // A commit so late that it finds its attempt abandoned renders again, before paint. This is a
  // layout effect, spelled so that React 18 does not warn of it on the server.
  React.useImperativeHandle(ignore, () => injection.lifetime.ended && setSlot([slot]), [
    slot,
    injection,
  ]);

  return injection;
};
