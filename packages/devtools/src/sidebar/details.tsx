import type { NodeInfo } from '@ninelives/core/inspect';
import { useRef } from 'react';
import type { Box } from '../diagram/diagram.js';
import type { AnnotatedNode } from '../wording/annotations.js';
import { inWords, statusesOf } from '../wording/marks.js';
import { fullName } from '../wording/names.js';
import { holdersOf } from '../wording/words.js';
import { Explanation, Members } from './explanation.js';
import { NodeLink, type OnPick } from './node-name.js';

interface Props {
  /** The selected node, which may have ended since. */
  selected: NodeInfo | undefined;
  /** The selected box, if it is a folded one. */
  box: Box | undefined;
  byId: ReadonlyMap<number, AnnotatedNode>;
  chains: AnnotatedNode[][];
  time: number;
  onPick: OnPick;
  onInvalidate(id: number): void;
}

/** These kinds have one present instance, which another can replace. */
const isReplaceable = ({ kind }: NodeInfo) =>
  kind === 'component' || kind === 'lazyDep' || kind === 'rcDep';

/** Whether it is the instance that a read would get. */
function isPresent({ state, stale, replaces }: AnnotatedNode): boolean {
  const isInFlight = state === 'loading' && replaces !== undefined;
  return state !== 'closing' && !stale && !isInFlight;
}

/** Tells of what is selected, and offers to invalidate it. */
export function Details({ selected, box, byId, chains, time, onPick, onInvalidate }: Props) {
  const ref = useRef<HTMLElement>(null);
  const node = selected && byId.get(selected.id);
  const title = selected ? fullName(selected) : box?.folded;

  /** The button that was pressed is about to go, and the focus must not go with it. */
  function keepFocus() {
    ref.current!.focus();
    ref.current!.scrollTop = 0;
  }

  function pick(node: NodeInfo) {
    onPick(node);
    keepFocus();
  }

  function invalidate(id: number) {
    onInvalidate(id);
    keepFocus();
  }

  return (
    <section ref={ref} className="details" aria-label="Why it is alive" tabIndex={0}>
      <h3 aria-live="polite">{title ? <code>{title}</code> : 'Why is it alive?'}</h3>
      {!title && <p className="muted">Select a node to see what holds it.</p>}
      {selected && !node && <Ended node={selected} byId={byId} onPick={pick} />}
      {box && <Members members={box.members} time={time} onPick={pick} />}
      {node && (
        <div className="facts">
          <p className="muted">
            {[node.kind, holdersOf(node), inWords(statusesOf(node, time))]
              .filter(Boolean)
              .join(' · ')}
          </p>
          {isReplaceable(node) && isPresent(node) && (
            <button
              title="Replace it, and all that was built from it"
              onClick={() => invalidate(node.id)}
            >
              Invalidate
            </button>
          )}
        </div>
      )}
      {node && <Explanation {...{ node, chains, byId, time }} onPick={pick} />}
    </section>
  );
}

function Ended({ node, byId, onPick }: Pick<Props, 'byId' | 'onPick'> & { node: NodeInfo }) {
  const isSuccessor = (other: AnnotatedNode) =>
    other.kind === node.kind && other.name === node.name && isPresent(other);
  const successor = isReplaceable(node) && [...byId.values()].find(isSuccessor);
  return (
    <p className="muted">
      It has ended.
      {successor && (
        <>
          {' There is a new '}
          <NodeLink node={successor} onPick={onPick} />.
        </>
      )}
    </p>
  );
}
