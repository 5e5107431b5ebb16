/**
 * The properties that no user sees, by package. Each line lists those that may meet on one object.
 *
 * A name that is missing here only costs bytes. A name that the same package also uses for
 * something public, of React's or built in must stay off the list: the tests on the build fail.
 */
export const internalNames: Record<string, string[]> = {
  core: [
    'scope graph sweep holds suspect born pins owner owned users index refs anchor spared output result disposer cleanups controller grace pleads spare wake interrupt close guard cleanUp cancel',
    'recipe life busy reader',
    'options home instance make building read family table',
    'provider build table idle',
    'root watcher draining delegateOf options provider registrations fallbacks kept enrol lookUp nameOf',
    'make loader loading making delegate provider scope',
    'held closed building built failed closing',
    'unclosed done announce',
  ],
  react: [
    'host lifetime request effects render timer loading callers',
    'attempts failures root show loads',
    'thrown missed linger reason timer',
    'committed rendered',
  ],
};
