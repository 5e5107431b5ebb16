/** The likely cause of each error, and its fix. */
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
    'in a factory; after an await or in a callback, wrap the read in lifetime.run(() => …). ' +
    'If it is in one, look for two copies of @ninelives/core in the bundle.',
  NO_COMPONENT:
    'Deps belong to a component. Define this one in the builder given to componentWrapper, ' +
    'before any await and outside other factories. If it is there, look for two copies of ' +
    '@ninelives/core in the bundle.',
  NO_SCOPE:
    'No such scope is open around this lifetime. Render a ScopeProvider above the screen, or ' +
    'inject into the lifetime that scope.open gives. Factories and builders are in no scope: pass ' +
    'them its key. A hook gives its scope only to an injector that is registered with one.',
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
    'Plain objects and arrays compare by content, and this one is cyclic, is nested over 32 deep, ' +
    'or has over 2,000,000 values, counting a shared part each time. Pass an id, or map the key to ' +
    'one with the key option.',
  BAD_ARGUMENT: 'If the value is an import that is undefined here, look for a circular import.',
  BUSY:
    'This can be open only once, and nothing is closed under a holder. Have the holders let go: ' +
    'read it with useInjectedState, since a screen that is suspended or hidden keeps its old value, ' +
    'and make it an rcDep, since a lazyDep lasts as long as its component.',
  OVERDUE:
    'This refresh had no answer for a long time, and was aborted for a newer one. Give the request ' +
    'a time limit of its own, and pass it lifetime.signal.',
  LEAK: 'Unmount these screens or dispose these lifetimes, and await that, before the check.',
  TOO_LATE:
    'An override cannot reach a value that is already built. Call override before the component ' +
    'is first read, and read the dep in a factory instead of in the builder.',
};

export type Code = keyof typeof hints;

/** Where one code has several causes, by the start of the message. */
const finerHints = {
  'CYCLE: async':
    'An async dep is taken to wait for each pending dep that it reads. To start one without ' +
    'waiting for it, read it in a child lifetime, as lifetime.open().run(dep), or in an init hook.',
  'BAD_ARGUMENT: a newDep':
    'Each reader of a newDep has a value of its own. Name a lazyDep or an rcDep that it is built from.',
  'BAD_ARGUMENT: a wrapper':
    'Refresh the dep that is old, as in refresh(provider.room(id).messages), or invalidate the ' +
    'wrapper to build its components anew.',
  'BAD_ARGUMENT: expected the target to be a ':
    'Pass the very function that lazyDep, rcDep, keyedDep or componentWrapper returned, not its ' +
    'value or a function that calls it. For a dep of one component, pass provider.room(id).messages ' +
    'and no key.',
  'BAD_KEY: scope':
    'The key of a scope cannot be undefined. Open the scope once the key is known, or give no key ' +
    'at all for a private scope.',
  'DUPLICATE: two copies':
    'Have the bundler resolve @ninelives/core to one file, for import and require alike. ' +
    '"npm ls @ninelives/core" shows whether it is installed twice.',
  'TOO_DEEP: invalidations':
    'Something that is rebuilt or told after an invalidation or a refresh asks for another, without ' +
    'end. Look at eager deps, create and onStale. To follow a store, subscribe once, in the builder.',
};

export function hintFor(code: string, message: string): string | undefined {
  const finer = Object.entries(finerHints).find(([start]) => message.startsWith(start));
  return finer?.[1] ?? hints[code as Code];
}
