/** The likely cause of each error, and its fix. Bundlers drop this table from production builds. */
const hints: Record<string, string> = {
  RegistryProvider: 'Render <RegistryProvider registry={registry}> above this screen.',
  registry: 'Expected a DependencyRegistry.',
  abandonAfter:
    'Expected 500 ms or more, since React may commit a tree some 300 ms after its render.',
  injector:
    'Expected an Injector. If it is an import that is undefined, look for a circular import.',
  deps: 'Expected an array of all that the select function uses, as for useMemo.',
  method: 'Expected the name of a method of the delegate.',
};

function withHint(subject: string): string {
  try {
    if (process.env.NODE_ENV !== 'production')
      return `${subject}\n${hints[subject] ?? hints.method}`;
  } catch {
    // A browser with no bundler has no `process`, and counts as production.
  }
  return subject;
}

export function fail(code: 'NO_REGISTRY' | 'BAD_ARGUMENT', subject: string): never {
  throw Object.assign(Error(`${code}: ${withHint(subject)}`), { code });
}
