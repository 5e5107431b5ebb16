import type { NodeInfo } from '@ninelives/core/inspect';
import { Fragment, useContext } from 'react';
import { ShortenerContext } from '../readings/use-shortener.js';
import { fullName, inBrackets, prefixOf, segmentsOf } from '../wording/names.js';

export type OnPick = (node: NodeInfo) => void;

/** A node's name with its keys shortened. Where it does not fit, it wraps between its parts. */
export function NodeName({ node }: { node: NodeInfo }) {
  const shorten = useContext(ShortenerContext);
  return (
    <span className="name" data-kind={node.kind} title={fullName(node)}>
      {prefixOf(node)}
      {segmentsOf(node).map((segment, index) => (
        <Fragment key={index}>
          {index > 0 && <wbr />}
          {segment.name}
          <span className="key">{inBrackets(segment, shorten)}</span>
        </Fragment>
      ))}
    </span>
  );
}

/** A node's name, which selects it. */
export function NodeLink({ node, onPick }: { node: NodeInfo; onPick: OnPick }) {
  return (
    <button className="link" onClick={() => onPick(node)}>
      <NodeName node={node} />
    </button>
  );
}
