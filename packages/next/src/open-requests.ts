export type Cleanup = () => Promise<void>;

/** The cleanups of each request whose response has not closed, by its id. */
type OpenRequests = Map<string, Cleanup[]>;

const KEY = /* @__PURE__ */ Symbol.for('ninelives.openRequests');

/**
 * Next bundles Server Components and the server's copy of Client Components apart, each with its
 * own instance of this module. They meet on the global object.
 */
export function openRequests(): OpenRequests {
  return ((globalThis as { [KEY]?: OpenRequests })[KEY] ??= new Map());
}

/** Runs `cleanup` when the request's response closes, or now if it has. */
export function afterResponse(id: string, cleanup: Cleanup): void {
  const cleanups = openRequests().get(id);
  if (cleanups) cleanups.push(cleanup);
  else void cleanup();
}
