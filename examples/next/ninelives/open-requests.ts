/** The cleanups of each request whose response has not closed, by its id. */
type OpenRequests = Map<string, (() => Promise<void>)[]>;

const KEY = Symbol.for('ninelives.openRequests');

/**
 * Next bundles Server Components and the server's copy of Client Components apart, each with its
 * own instance of this module. They meet on the global object.
 */
export function openRequests(): OpenRequests {
  return ((globalThis as { [KEY]?: OpenRequests })[KEY] ??= new Map());
}
