// Stands in for the issue tracker's server, which the tests look into and steer.
export interface Call {
  /** The token, the method and the path, as in `ann#1 GET /issues/a`. */
  readonly line: string;
  readonly signal: AbortSignal;
  readonly answer: () => void;
}

export interface Connection extends EventTarget {
  readonly signal: AbortSignal;
  readonly drop: () => void;
}

const fresh = () => ({
  issues: { a: ['a1'], b: ['b1'] } as Record<string, string[]>,
  /** Every token that has been issued. Only those in `valid` are accepted. */
  tokens: [] as string[],
  valid: new Set<string>(),
  calls: [] as Call[],
  connections: [] as Connection[],
  /** Whether an answer waits for the test to call `answer`. It has the issues of before the wait. */
  isSlow: false,
  failsRequests: false,
  refusesRenewals: false,
  refusesSockets: false,
});

export const backend = fresh();
export const resetBackend = () => void Object.assign(backend, fresh());

export function signIn(userId: string) {
  const token = `${userId}#${backend.tokens.length + 1}`;
  backend.tokens.push(token);
  backend.valid.add(token);
  return token;
}

const userOf = (token: string) => token.split('#')[0];

export async function renew(token: string) {
  if (backend.refusesRenewals) throw new Error('No renewal');
  return signIn(userOf(token));
}

export function send(token: string, path: string, signal: AbortSignal, body?: string) {
  signal.throwIfAborted();
  const response = respond(token, path, body);
  return new Promise<Response>((resolve, reject) => {
    const answer = () => resolve(response);
    backend.calls.push({ line: `${token} ${body ? 'POST' : 'GET'} ${path}`, signal, answer });
    signal.addEventListener('abort', () => reject(signal.reason));
    if (!backend.isSlow) answer();
  });
}

function respond(token: string, path: string, body?: string) {
  if (!backend.valid.has(token)) return new Response(null, { status: 401 });
  if (backend.failsRequests) return new Response(null, { status: 503 });
  const [, kind, id] = path.split('/');
  if (kind === 'history') return Response.json([`page ${id}`]);
  if (body) backend.issues[id].push(body);
  return Response.json(backend.issues[id].map((title) => `${title} for ${userOf(token)}`));
}

export async function connect(signal: AbortSignal, drop: () => void): Promise<Connection> {
  if (backend.refusesSockets) throw new Error('No connection');
  const connection = Object.assign(new EventTarget(), { signal, drop });
  backend.connections.push(connection);
  return connection;
}
