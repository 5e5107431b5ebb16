import type { ComponentProps } from 'react';
import type { Box } from '../diagram/diagram.js';
import { fullName } from '../wording/names.js';
import { count, kindOf, statusOf, summarize } from '../wording/words.js';
import type { Label } from './label.js';

interface Props extends ComponentProps<'button'> {
  box: Box;
  label: Label;
  time: number;
}

/** The head of a card, or one of its rows. */
export function BoxButton({ box, label, time, ...button }: Props) {
  const { id, members, folded } = box;
  const { captions, name, key, keyBelow, badge, isRow } = label;
  const [node] = members;
  const kind = kindOf(members);
  const statuses = folded === undefined ? [statusOf(node, time)] : summarize(members);
  const amount =
    folded === undefined ? count(node.holders.length, 'holder') : count(members.length, 'instance');
  const [status] = statuses;

  return (
    <button
      {...button}
      className={isRow ? 'box row' : 'box head'}
      data-box={id}
      data-kind={kind}
      data-status={folded === undefined ? status?.split(' ')[0] : undefined}
      title={[folded ?? fullName(node), kind, amount, ...statuses].filter(Boolean).join(', ')}
    >
      {captions.map((caption) => (
        <span key={caption} className="caption">
          {caption}
        </span>
      ))}
      <span className="line">
        <span className="title">
          {name}
          {!keyBelow && <span className="key">{key}</span>}
        </span>
        {status ? (
          <span className="tag">{status}</span>
        ) : (
          isRow && <span className="kind">{kind}</span>
        )}
        {badge && <span className="badge">{badge}</span>}
      </span>
      {keyBelow && <span className="key">{key}</span>}
    </button>
  );
}
