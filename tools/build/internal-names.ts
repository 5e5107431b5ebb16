/**
 * The properties that no user sees, by package. Each line lists those that may meet on one object.
 *
 * A name that is missing here only costs bytes. A name that the same package also uses for
 * something public, of React's or built in must stay off the list: the tests on the build fail.
 */
export const internalNames: Record<string, string[]> = {
  core: [
    'recipe graph sweep holds suspect born pins owner owned users busy reader index refs anchor spared output result disposer cleanups controller grace pleads spare interrupt close guard cleanUp cancel report',
    'species options home instance make building read family table eagers',
    'provider build table idle',
    'root watcher draining delegateOf options provider registrations fallbacks kept enrol lookUp nameOf',
    'make loader loading making made provider life',
    'held closed building built failed closing',
    'unclosed done announce',
  ],
  react: [
    'host lifetime request effects result render timer loading callers',
    'attempts failures root show loads',
    'thrown timed reason',
    'waiting timer',
    'committed rendered',
  ],
};
