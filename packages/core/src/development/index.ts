/*
 * All that runs only in development is in this folder, and is reached as `development?.check(…)`.
 * A production bundle keeps those calls, and drops what they would call.
 */
import { watchSignal } from './abort-listeners.js';
import { hintFor } from './hints.js';
import { checkKey, forgetKey, noteKey } from './keys.js';
import { notePending, noteSettled } from './pending.js';
import { noteDisposal } from './reuse.js';
import { checkValue, type Instance as Dep } from './values.js';

type Instance = Parameters<typeof noteSettled>[0] & Dep & { readonly status: string };

function noteEnd(instance: Instance): void {
  if (instance.status === 'pending') noteSettled(instance);
  if (instance.kind === 'component') forgetKey(instance.recipe);
  else noteDisposal(instance);
}

const tools = {
  hintFor,
  checkKey,
  noteEnd,
  noteKey,
  notePending,
  noteSettled,
  checkValue,
  watchSignal,
};

export function findDevelopmentTools(): typeof tools | undefined {
  try {
    if (process.env.NODE_ENV !== 'production') return tools;
  } catch {
    // A browser with no bundler has no `process`, and counts as production.
  }
  return undefined;
}

/** Found once, since reading the environment is slow in Node. */
export const development = /* @__PURE__ */ findDevelopmentTools();
