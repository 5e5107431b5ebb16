/** The likely cause of each error, and its fix. Bundlers drop this table from production builds. */
const hints = {
  NO_REGISTRY: 'Render <RegistryProvider registry={registry}> above this screen.',
  BAD_ARGUMENT: 'If the value is an import that is undefined here, look for a circular import.',
};

export function fail(code: keyof typeof hints, expected: string): never {
  let message = `${code}: expected ${expected}`;
  try {
    if (process.env.NODE_ENV !== 'production') message += `\n${hints[code]}`;
  } catch {
    // A browser with no bundler has no `process`, and counts as production.
  }
  throw Object.assign(new Error(message), { code });
}
