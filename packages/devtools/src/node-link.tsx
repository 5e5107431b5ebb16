import type { NodeInfo } from '@ninelives/core/inspect';
import { fullName } from './words.js';

export type OnPick = (node: NodeInfo) => void;

/** A node's name, which selects it. */
export function NodeLink({ node, onPick }: { node: NodeInfo; onPick: OnPick }) {
  return (
    <button className="name" data-kind={node.kind} onClick={() => onPick(node)}>
      {fullName(node)}
    </button>
  );
}
