// React may not be given an update while it renders, which is when factories run.
import * as React from 'react';
import { soon } from '../clock.js';

const { use: read } = React as Partial<typeof React>;
const AnyContext = /* @__PURE__ */ React.createContext(undefined);

let depth = 0;

/** Runs `work`, which a hook does as it renders. */
export function duringRender(work: () => void): void {
  depth++;
  try {
    work();
  } finally {
    depth--;
  }
}

/** Runs `update` at once if it can, so that it is part of the caller's transition. */
export function outsideRender(update: () => void): void {
  if (depth || isInComponent()) soon(update);
  else update();
}

/** Only a component may read a context. React 18 has no way to try that without a trace. */
function isInComponent(): boolean {
  try {
    read?.(AnyContext);
    return !!read;
  } catch {
    return false;
  }
}
