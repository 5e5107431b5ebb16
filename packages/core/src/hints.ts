/** The likely cause of each error, and its fix. Bundlers drop this table from production builds. */
const hints = {
  NOT_REGISTERED:
    'No delegate is registered under this name. Call registry.register(injector, …) in the ' +
    'bootstrap, or give the injector a fallback.',
  NOT_LOADED:
    'This injector is registered lazily and has not loaded. Await registry.load(injector) first.',
  DUPLICATE:
    'An injector name is registered once, and a provider serves one registry. For a hot reload, ' +
    'a test or a request, make a new provider and a new registry.',
  NO_LIFETIME:
    'No lifetime is current, so nothing would ever release this. Read it during an injection or ' +
    'in a factory; after an await or in a callback, wrap the read in lifetime.run(() => …).',
  NO_COMPONENT:
    'Deps belong to a component. Define this one in the builder given to componentWrapper, ' +
    'before any await and outside other factories.',
  ENDED:
    'Something kept a lifetime, a dep or a registry past its end. Check lifetime.ended, stop the ' +
    'work when lifetime.signal aborts, or inject again with an open lifetime.',
  CYCLE:
    'These need each other in order to be built. Move one of the reads to a wire hook, or pass ' +
    'the dep on unread.',
  TOO_DEEP:
    'Over 500 factories or builders are nested. Look for a recursion with no end, such as a ' +
    'keyed component that reads itself with a new key.',
  BAD_KEY:
    'Plain objects and arrays compare by content, and this one is cyclic or nested over 32 deep. ' +
    'Pass an id, or map the key to one with the key option.',
  BAD_ARGUMENT: 'If the value is an import that is undefined here, look for a circular import.',
  LEAK: 'Unmount these screens or dispose these lifetimes, and await that, before the check.',
  TOO_LATE:
    'An override cannot reach a value that is already built. Call override before the component ' +
    'is first read, and read the dep in a factory instead of in the builder.',
};

export type Code = keyof typeof hints;

/** Takes a message that starts with its code. */
export function withHint(message: string): string {
  try {
    if (process.env.NODE_ENV !== 'production')
      return `${message}\n${hints[message.split(':')[0] as Code] ?? ''}`;
  } catch {
    // A browser with no bundler has no `process`, and counts as production.
  }
  return message;
}
