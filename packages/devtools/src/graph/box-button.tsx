import type { ComponentProps } from 'react';
import type { Box } from '../diagram/diagram.js';
import { inWords, statusesOf, summarize } from '../wording/marks.js';
import { fullName } from '../wording/names.js';
import { count, holdersOf, kindOf } from '../wording/words.js';
import type { Label } from './label.js';

interface Props extends ComponentProps<'button'> {
  box: Box;
  label: Label;
  time: number;
  inIdleCard: boolean;
}

/** The head of a card, or one of its rows. */
export function BoxButton({ box, label, time, inIdleCard, ...button }: Props) {
  const { id, members, folded } = box;
  const { captions, name, key, keyBelow, badge, isRow } = label;
  const [node] = members;
  const kind = kindOf(members);
  const statuses = folded === undefined ? statusesOf(node, time) : summarize(members);
  const amount = folded === undefined ? holdersOf(node) : count(members.length, 'instance');
  // The head of an idle card speaks for its rows, but for those with a period of their own.
  const goesUnsaid = inIdleCard && members.every(({ state }) => state !== 'idle');
  const status = statuses.find(({ mark }) => mark !== 'idle' || !goesUnsaid);

  return (
    <button
      {...button}
      className={isRow ? 'box row' : 'box head'}
      data-box={id}
      data-kind={kind}
      data-status={folded === undefined ? status?.mark : undefined}
      title={[folded ?? fullName(node), kind, amount, inWords(statuses)].filter(Boolean).join(', ')}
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
          <span className="tag" data-mark={status.mark}>
            {status.text}
          </span>
        ) : (
          isRow && <span className="kind">{kind}</span>
        )}
        {badge && <span className="badge">{badge}</span>}
      </span>
      {keyBelow && <span className="key">{key}</span>}
    </button>
  );
}
