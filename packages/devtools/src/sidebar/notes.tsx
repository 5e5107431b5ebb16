import type { ReactNode } from 'react';
import type { AnnotatedNode } from '../wording/annotations.js';
import { count, countdown, describeError } from '../wording/words.js';
import { NodeLink, type OnPick } from './node-name.js';

export interface Subject {
  node: AnnotatedNode;
  chains: AnnotatedNode[][];
  byId: ReadonlyMap<number, AnnotatedNode>;
  time: number;
  onPick: OnPick;
}

/** Explains each mark of a node that its chains do not. */
export function Notes(subject: Subject) {
  return (
    <>
      {subject.node.exclusive?.map((claim) => (
        <Turn key={claim.name} {...subject} claim={claim} />
      ))}
      <Refresh {...subject} />
      <Succession {...subject} />
      <Staleness {...subject} />
      <Eviction {...subject} />
      <Pin {...subject} />
      <Disuse {...subject} />
    </>
  );
}

const Note = ({ children }: { children: ReactNode }) => <p className="note">{children}</p>;

/** Who has an exclusive name, and who waits for it. */
function Turn({ claim, byId, onPick }: Subject & { claim: { name: string; state: string } }) {
  const name = <code>{claim.name}</code>;
  const others = [...byId.values()].filter(({ exclusive }) =>
    exclusive?.some((it) => it.name === claim.name && it.state !== claim.state),
  );
  const link = others[0] && <NodeLink node={others[0]} onPick={onPick} />;
  if (claim.state === 'waits') {
    return (
      <Note>
        It waits for the exclusive name {name}, which {link ?? 'another dep'} has.
      </Note>
    );
  }
  const wait = others.length > 1 ? `and ${others.length - 1} more wait` : 'waits';
  return (
    <Note>
      It has the exclusive name {name}.
      {link && (
        <>
          {' '}
          {link} {wait} for it to close.
        </>
      )}
    </Note>
  );
}

function Refresh({ node: { id, refresh }, byId, onPick }: Subject) {
  if (!refresh) return null;
  const next = [...byId.values()].find(
    ({ replaces, state }) => replaces === id && state === 'loading',
  );
  const link = next && <NodeLink node={next} onPick={onPick} />;
  if (refresh.state === 'loading') {
    return <Note>Refreshing. It goes on serving until a new {link ?? 'one'} has loaded.</Note>;
  }
  return (
    <p className="note failure">
      Its refresh has failed {refresh.failures === 1 ? 'once' : `${refresh.failures} times`}. It
      goes on serving, and {link ? <>a new {link} is loading</> : 'will be tried again'}.{' '}
      <code className="failed">{describeError(refresh.error)}</code>
    </p>
  );
}

function Succession({ node, byId, onPick }: Subject) {
  const old = byId.get(node.replaces!);
  if (!old) return null;
  const link = <NodeLink node={old} onPick={onPick} />;
  return node.state === 'loading' ? (
    <Note>Once it has loaded, it replaces the present {link}.</Note>
  ) : (
    <Note>It has replaced an older {link}, which keeps it until its own holders have moved.</Note>
  );
}

function Staleness(subject: Subject) {
  const { stale } = subject.node;
  if (!stale) return null;
  return (
    <Note>
      Stale, since <Cause {...subject} cause={stale} /> was invalidated or refreshed. It ends with
      its last holder, and the next read gets a new one.
    </Note>
  );
}

function Eviction(subject: Subject) {
  const { id, evicted } = subject.node;
  if (!evicted) return null;
  return (
    <Note>
      Evicted
      {evicted.id !== id && (
        <>
          {' '}
          with <Cause {...subject} cause={evicted} />
        </>
      )}
      . It ends with its last user, and no keepAlive period will keep it.
    </Note>
  );
}

/** The node that passed a mark on, which may have ended since. */
function Cause({ cause, node, byId, onPick }: Subject & { cause: { id: number; name: string } }) {
  if (cause.id === node.id) return 'it';
  const alive = byId.get(cause.id);
  return alive ? <NodeLink node={alive} onPick={onPick} /> : <code>{cause.name}</code>;
}

function Pin({ node: { pinnedBy = [] }, byId, onPick }: Subject) {
  const pin = byId.get(pinnedBy[0]!);
  if (!pin) return null;
  return (
    <Note>
      Pinned by <NodeLink node={pin} onPick={onPick} />
      {pinnedBy.length > 1 && ` and ${pinnedBy.length - 1} more`}. A lazyDep keeps what it reads
      until its own component ends.
    </Note>
  );
}

/** For a node that only the keepAlive periods of others keep. Its own is told as a chain. */
function Disuse({ node, chains, time }: Subject) {
  const idlers = new Set(chains.map(([first]) => first!));
  if (!node.unused || !idlers.size || idlers.has(node)) return null;
  const end = [...idlers].reduce((end, { expiresAt = Infinity }) => Math.max(end, expiresAt), 0);
  return (
    <Note>
      No screen needs it. It stays for {count(idlers.size, 'keepAlive period')}
      {idlers.size > 1 ? ', the longest ' : ', '}
      {end === Infinity ? 'with no end' : `with ${countdown(end - time)} to go`}.
    </Note>
  );
}
