// All that is only for development. Callers write `development?.…`, and a production bundle drops it.
import { useMemo } from 'react';
import { actTurnsOf, useActTurns } from './act-turns.js';
import { hintFor } from './hints.js';
import { labelAs, labelLifetime, nameOf, noteScreenOf } from './labels.js';
import { noteSuspect, warnOfRetries, watchArguments } from './unstable-arguments.js';

/** Gives a new object when Fast Refresh has edited the screen, since that ignores all deps. */
function useEdition(): object {
  return useMemo(() => ({}), []);
}

function load() {
  try {
    if (process.env.NODE_ENV !== 'production') {
      return {
        actTurnsOf,
        hintFor,
        labelAs,
        labelLifetime,
        nameOf,
        noteScreenOf,
        noteSuspect,
        useActTurns,
        useEdition,
        warnOfRetries,
        watchArguments,
      };
    }
  } catch {
    // A browser with no bundler has no `process`, and counts as production.
  }
}

export const development = /* @__PURE__ */ load();
