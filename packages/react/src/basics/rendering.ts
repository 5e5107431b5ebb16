// React may not be given an update while it renders, which is when factories run.
import * as React from 'react';
import { soon } from './clock.js';

const AnyContext = /* @__PURE__ */ React.createContext(undefined);

let depth = 0;

/** Runs a request, which a hook does as it renders. */
export function duringRender<Given>(
  request: { run(given: Given): unknown },
  given: Given,
): unknown {
  depth++;
  try {
    return request.run(given);
  } finally {
    depth--;
  }
}

/** Runs `update` at once if it can, so that it is part of the caller's transition. */
export function outsideRender(update: () => void): void {
  if (depth || isInComponent()) soon(update);
  else update();
}

/**
 * Runs an update that is a transition of its own, and so has no need to ask whether React is rendering,
 * which is slow. Only `act` would miss it in a microtask.
 */
export function afterRender(update: () => void): void {
  if (isUnderAct()) outsideRender(update);
  else soon(update);
}

/**
 * Only a component that is rendering may read a context. In React 18 that counts as a hook, and
 * development complains of their order: hence `depth`, which covers the common case without asking.
 */
function isInComponent(): boolean {
  try {
    const read = (React as Partial<typeof React>).use ?? React.useContext;
    read(AnyContext);
    return true;
  } catch {
    return false;
  }
}

/** Whether this is a test, in which React does its work when `act` tells it to. */
export function isUnderAct(): boolean {
  return !!(globalThis as { IS_REACT_ACT_ENVIRONMENT?: boolean }).IS_REACT_ACT_ENVIRONMENT;
}
