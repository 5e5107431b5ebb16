import type { ComponentProps } from 'react';
import { count, fullName, statusOf } from '../words.js';
import type { Box } from './fold.js';
import type { Rect } from './layout.js';

interface Props extends ComponentProps<'button'> {
  box: Box;
  rect: Rect;
  time: number;
}

export function BoxButton({ box, rect, time, ...button }: Props) {
  const { id, members, title, subtitle } = box;
  const [node] = members;
  const folded = members.length > 1;
  const status = folded ? summarize(box) : statusOf(node, time);
  const amount = folded ? members.length : node.holders.length;
  const facts = [
    folded ? title : fullName(node),
    node.kind,
    count(amount, folded ? 'instance' : 'holder'),
    status,
  ];

  return (
    <button
      {...button}
      className={folded ? 'box folded' : 'box'}
      style={{ left: rect.x, top: rect.y, width: rect.width, height: rect.height }}
      data-box={id}
      data-kind={node.kind}
      data-status={folded ? undefined : status?.split(' ')[0]}
      title={facts.filter(Boolean).join(', ')}
    >
      <span className="title">{title}</span>
      {amount > 0 && (
        <span className="badge">
          {folded && '×'}
          {amount.toLocaleString('en')}
        </span>
      )}
      <span className="subtitle">{subtitle}</span>
      {status && <span className="tag">{status}</span>}
    </button>
  );
}

/** `3 idle, 1 closing` */
function summarize({ members }: Box): string {
  const counts = new Map<string, number>();
  for (const { state, uncommitted } of members) {
    const status = uncommitted ? 'uncommitted' : state;
    if (status !== 'live') counts.set(status, (counts.get(status) ?? 0) + 1);
  }
  return [...counts].map(([status, amount]) => `${amount} ${status}`).join(', ');
}
