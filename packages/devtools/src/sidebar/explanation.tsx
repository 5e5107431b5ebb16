import { Fragment } from 'react';
import type { AnnotatedNode } from '../wording/annotations.js';
import { inWords, statusesOf } from '../wording/marks.js';
import { count, countdown, holdersOf, kindOf } from '../wording/words.js';
import { NodeLink, type OnPick } from './node-name.js';
import { Notes, type Subject } from './notes.js';

const MAX_CHAINS = 20;
const MAX_MEMBERS = 50;

interface Shared {
  time: number;
  onPick: OnPick;
}

/** Says in words why a node is alive. */
export function Explanation(subject: Subject) {
  const { chains, time, onPick } = subject;
  return (
    <>
      <Notes {...subject} />
      <ul className="chains">
        {chains.slice(0, MAX_CHAINS).map((chain) => (
          <li key={chain.map(({ id }) => id).join()}>
            <Sentence chain={chain} time={time} onPick={onPick} />
          </li>
        ))}
      </ul>
      {chains.length > MAX_CHAINS && (
        <p className="muted">And {count(chains.length - MAX_CHAINS, 'more chain')}.</p>
      )}
    </>
  );
}

function Sentence({ chain, time, onPick }: Shared & { chain: AnnotatedNode[] }) {
  const first = chain[0]!;
  if (chain.length === 1) return describeStart(first, time);
  const verb = first.state === 'closing' ? 'must close before' : 'holds';
  const status = inWords(statusesOf(first, time));
  return (
    <>
      <NodeLink node={first} onPick={onPick} />
      {status && ` (${status})`}
      {chain.slice(1).map((node, index) => (
        <Fragment key={node.id}>
          {index ? `, which ${verb} ` : ` ${verb} `}
          {node.replaces === chain[index]!.id && 'its successor '}
          <NodeLink node={node} onPick={onPick} />
        </Fragment>
      ))}
      .
    </>
  );
}

/** For a node that is alive with no holder. */
function describeStart({ kind, state, expiresAt, uncommitted }: AnnotatedNode, time: number) {
  if (state === 'closing') return 'It has ended, and its factory or disposer is still running.';
  if (state === 'idle') {
    const end = expiresAt === undefined ? 'with no end' : `for ${countdown(expiresAt - time)} more`;
    return `No screen needs it. Its keepAlive period keeps it, ${end}.`;
  }
  if (kind === 'registry') return 'It holds what create and the delegates read, until it ends.';
  return uncommitted
    ? 'Its render has not committed. Unless that happens, it is released after abandonAfter.'
    : 'It stays open until its screen unmounts, or it is disposed.';
}

/** Lists the nodes of a folded box. */
export function Members({ members, time, onPick }: Shared & { members: readonly AnnotatedNode[] }) {
  return (
    <>
      <p className="muted">
        {kindOf(members)} · {count(members.length, 'instance')}
      </p>
      <ul className="members">
        {members.slice(0, MAX_MEMBERS).map((node) => (
          <li key={node.id}>
            <NodeLink node={node} onPick={onPick} />
            <span className="muted">{inWords(statusesOf(node, time)) || holdersOf(node)}</span>
          </li>
        ))}
      </ul>
      {members.length > MAX_MEMBERS && (
        <p className="muted">Filter by key to find one of the others.</p>
      )}
    </>
  );
}
