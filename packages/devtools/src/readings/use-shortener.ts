import { createContext, useMemo } from 'react';
import { segmentsOf, type Segment, type Shortener } from '../wording/names.js';
import { shorten, tellApart } from '../wording/short-keys.js';
import type { Reading } from './monitor.js';

export const ShortenerContext = /* @__PURE__ */ createContext<Shortener>(shorten);

/** One short form for each key in the graph and the timeline. It changes only if a form does. */
export function useShortener({ nodes, entries }: Reading): Shortener {
  const exceptions = useMemo(() => {
    const named = [...nodes, ...entries.map(({ node }) => node)];
    return JSON.stringify(findExceptions(named.flatMap(segmentsOf)));
  }, [nodes, entries]);

  return useMemo(() => {
    const forms = new Map<string, string>(JSON.parse(exceptions));
    return (keys, name) => forms.get(`${name}(${keys})`) ?? shorten(keys);
  }, [exceptions]);
}

/** Only keys that follow the same name can be mistaken for each other. */
function findExceptions(segments: Segment[]): [segment: string, form: string][] {
  const keysByName = new Map<string, string[]>();
  for (const { name, keys } of segments) {
    if (keys === undefined) continue;
    if (!keysByName.has(name)) keysByName.set(name, []);
    keysByName.get(name)!.push(keys);
  }
  return [...keysByName].flatMap(([name, all]) =>
    [...tellApart(all)].map(([keys, form]): [string, string] => [`${name}(${keys})`, form]),
  );
}
