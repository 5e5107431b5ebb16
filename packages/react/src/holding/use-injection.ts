import * as React from 'react';
import { development } from '../development/index.js';
import type { Host } from './host.js';
import { waitForChunk } from '../waiting/chunks.js';
import { suspendOn } from '../waiting/suspend.js';
import { Wait, type WakeUp } from '../waiting/wait.js';
import { unloadedBy } from '../calls/call.js';
import { Signature, type Request } from '../requests/request.js';
import { Claim, type Owner } from './claim.js';
import type { Injection } from './injection.js';
import { useMount } from './use-mount.js';

/**
 * Finds or makes the injection for a request, or says what must be waited for first. `last` is the
 * one that an earlier render of the hook got for an equal request, if that is still fresh.
 */
export type Provide = (
  signature: Signature,
  request: Request,
  last: Injection | undefined,
  host: Host,
) => Injection | Wait;

/** The claims of one hook. A transition renders with its own, while the screen keeps the old. */
class Slot implements Owner {
  readonly outdate: (id: number) => void;
  readonly awaited: WakeUp[] = [];
  private committed: Claim | undefined;
  private rendered: Claim | undefined;

  constructor(outdate: (id: number) => void) {
    this.outdate = outdate;
  }

  noteCommit(claim: Claim): void {
    this.committed = claim;
    this.awaited.length = 0;
  }

  claim(host: Host, request: Request, provide: Provide, outdated: number): Claim | Wait {
    const { committed, rendered } = this;
    if (committed && committed.id > outdated && committed.serves(host, request)) return committed;

    const canReuse =
      rendered &&
      !rendered.isCommitted &&
      rendered.injection.isFresh &&
      rendered.serves(host, request);
    const last = canReuse ? rendered.injection : undefined;
    const provided = provideOrLoadChunk(host, request, provide, last);
    if (provided instanceof Wait) return provided;

    const claim = provided === last ? rendered! : new Claim(provided, this);
    this.rendered = claim;
    claim.attempt(host);
    return claim;
  }
}

function provideOrLoadChunk(
  host: Host,
  request: Request,
  provide: Provide,
  last: Injection | undefined,
): Injection | Wait {
  try {
    return provide(last?.signature ?? new Signature(host.registry, request), request, last, host);
  } catch (error) {
    const unloaded = unloadedBy(error);
    if (!unloaded) throw error;
    return waitForChunk(host.registry, unloaded);
  }
}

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
