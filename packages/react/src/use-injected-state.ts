import type { Injector } from '@ninelives/api';
import * as React from 'react';
import { checkInjector } from './calls/call.js';
import { MethodRequest } from './calls/method-request.js';
import type { ArgumentsOf, MethodOf, ResultOf } from './calls/call.js';
import { badArgument } from './calls/errors.js';
import { development } from './development/index.js';
import { useHost } from './holding/host.js';
import { useMount } from './holding/use-mount.js';
import { StateSlot } from './state/slot.js';
import type { InjectedState, View } from './state/view.js';

const ignore = () => {};

/**
 * Like `useSuspenseInjected`, but it never suspends or throws: it says whether the value is loading,
 * ready, being refreshed or has failed. It injects once the screen has been shown, and lets go of an
 * old value without waiting for the new, so it suits what can be open only once.
 *
 * @example
 * ```tsx
 * const camera = useInjectedState(CallInjector, 'camera', id);
 * if (camera.status === 'loading') return <p>Opening…</p>;
 * if (camera.status === 'failed') return <button onClick={camera.retry}>Try again</button>;
 * return <Preview stream={camera.value} />;
 * ```
 */
export function useInjectedState<Delegate, Method extends MethodOf<Delegate>>(
  injector: Injector<Delegate>,
  method: Method,
  ...args: ArgumentsOf<Delegate[Method]>
): InjectedState<Awaited<ResultOf<Delegate[Method]>>> {
  const host = useHost();
  checkInjector(injector);
  if (typeof method === 'function') badArgument('method');
  const [latest, show] = React.useState<View>();
  const [slot] = React.useState(() => new StateSlot(show));

  const request = new MethodRequest('method', injector, method, args, host.scopeOf(injector));
  const watch = slot.watchFor(host.registry, request);
  development?.watchArguments(slot, watch.signature);
  const view = latest?.owner === watch ? latest : watch.firstView;
  useMount(view);
  // A layout effect, spelled so that React 18 does not warn of it on the server.
  React.useImperativeHandle(ignore, () => slot.noteShown(view), [slot, view]);
  return view.state as InjectedState<Awaited<ResultOf<Delegate[Method]>>>;
}
