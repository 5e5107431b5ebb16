import { createContext, useMemo } from 'react';
import { segmentsOf, type Shortener } from '../wording/names.js';
import { shorten, tellApart } from '../wording/short-keys.js';
import type { Reading } from './monitor.js';

export const ShortenerContext = /* @__PURE__ */ createContext<Shortener>(shorten);

/** One short form for each key in the graph and the timeline. It changes only if a form does. */
export function useShortener({ nodes, entries }: Reading): Shortener {
  const exceptions = useMemo(() => {
    const named = [...nodes, ...entries.map(({ node }) => node)];
    const keys = named.flatMap(segmentsOf).flatMap(({ keys = [] }) => keys);
    return JSON.stringify([...tellApart(keys)]);
  }, [nodes, entries]);

  return useMemo(() => {
    const forms = new Map<string, string>(JSON.parse(exceptions));
    return (key) => forms.get(key) ?? shorten(key);
  }, [exceptions]);
}
