import * as React from 'react';
import { development } from '../development/index.js';
import type { Request } from '../requests/request.js';
import { suspendOn } from '../waiting/suspend.js';
import { Claim } from './claim.js';
import type { Host } from './host.js';
import type { Injection } from './injection.js';
import { Slot, type Provide } from './slot.js';
import { useMount } from './use-mount.js';

const ignore = () => {};

/** Holds the injection for `request` from this render on, and suspends until it has its value. */
export function useInjection(host: Host, request: Request, provide: Provide): Injection {
  // The id of the newest claim that is out of date. It is state, and no flag on the claim, so that
  // an urgent render keeps the old value while a transition replaces it.
  const [outdated, outdate] = React.useReducer<number, [number]>(Math.max, 0);
  // A slot is mutable by design. A render that is thrown away only adds an attempt, which ends by itself.
  const [slot] = React.useState(() => new Slot(outdate));

  const outcome = slot.claim(host, request, provide, outdated);
  const claim = outcome instanceof Claim ? outcome : undefined;
  if (claim) development?.watchArguments(slot, claim.injection.signature);

  useMount(claim);
  // A commit so late that it finds its attempt released renders again, before paint. This is a
  // layout effect, spelled so that React 18 does not warn of it on the server.
  React.useImperativeHandle(ignore, () => claim?.isReleased && claim.injectAgain(false), [claim]);

  const wait = outcome instanceof Claim ? outcome.injection.wait : outcome;
  // A committed claim never waits, but React's development build checks that `use` is always called.
  if (development || !claim?.isCommitted) suspendOn(wait, host, slot.awaited);
  return claim!.injection;
}
