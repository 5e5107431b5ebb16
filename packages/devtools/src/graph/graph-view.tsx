import type { InspectedNode } from '@ninelives/core/inspect';
import { useMemo, useState, type KeyboardEvent } from 'react';
import { boxesOf, type Box, type Diagram } from '../diagram/diagram.js';
import { ARROW_KEYS, neighbour } from '../layout/directions.js';
import type { Matcher } from '../readings/filter.js';
import { BoxButton } from './box-button.js';
import { useLayout } from './use-layout.js';
import { Viewport } from './viewport.js';

interface Props {
  diagram: Diagram;
  /** When this changes, the camera starts over. */
  filter: string;
  matches: Matcher;
  time: number;
  /** The id of a box. */
  selected: string | undefined;
  chains: readonly InspectedNode[][];
  onSelect(box: Box): void;
}

export function GraphView(props: Props) {
  const { diagram, filter, matches, time, selected, chains, onSelect } = props;
  const { labels, layout } = useLayout(diagram);
  const lit = useMemo(() => light(diagram, chains), [diagram, chains]);
  const [visited, visit] = useState<string>();
  const tabStop = [visited, selected, diagram.boxes[0]?.id].find((id) => layout.rects.has(id!));

  function emphasisOf({ id, members }: Box) {
    if (lit.size) return lit.has(id) ? 'lit' : 'dim';
    return members.some(matches) ? undefined : 'dim';
  }

  function moveFocus(event: KeyboardEvent<HTMLElement>, from: string) {
    const direction = ARROW_KEYS[event.key];
    if (!direction || event.shiftKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    const to = neighbour(layout.rects, from, direction);
    const buttons = event.currentTarget.closest('.scene')!.querySelectorAll('button');
    [...buttons].find(({ dataset }) => dataset.box === to)?.focus({ preventScroll: true });
  }

  const pathOf = (isLit: boolean) =>
    layout.curves
      .filter(({ from, to, implied }) => (lit.has(arrowId(from, to)) ? isLit : !isLit && !implied))
      .map(({ from, to, path }) => <path key={arrowId(from, to)} d={path} />);

  return (
    <Viewport key={filter} layout={layout} selected={selected}>
      <svg width={layout.width} height={layout.height} aria-hidden>
        {(['plain', 'lit'] as const).map((look) => (
          <g key={look} className={look} data-faint={look === 'plain' && lit.size > 0}>
            <marker id={look} viewBox="0 0 6 6" refX="6" refY="3" {...ARROWHEAD}>
              <polygon points="0,0 6,3 0,6" />
            </marker>
            <g markerEnd={`url(#${look})`}>{pathOf(look === 'lit')}</g>
          </g>
        ))}
      </svg>
      {diagram.cards.map((card) => {
        const { id, members, folded } = card.head;
        const { x, y, width, height } = layout.cards.get(id)!;
        return (
          <div
            key={id}
            className={folded === undefined ? 'card' : 'card folded'}
            style={{ left: x, top: y, width, height }}
            data-kind={members[0].kind}
          >
            {boxesOf(card).map((box) => (
              <BoxButton
                key={box.id}
                box={box}
                label={labels.get(box)!}
                time={time}
                style={{ height: layout.rects.get(box.id)!.height }}
                data-emphasis={emphasisOf(box)}
                aria-pressed={box.id === selected}
                tabIndex={box.id === tabStop ? 0 : -1}
                onFocus={() => visit(box.id)}
                onClick={() => onSelect(box)}
                onKeyDown={(event) => moveFocus(event, box.id)}
              />
            ))}
          </div>
        );
      })}
    </Viewport>
  );
}

const ARROWHEAD = {
  markerWidth: 6,
  markerHeight: 6,
  markerUnits: 'userSpaceOnUse',
  orient: 'auto',
};

const arrowId = (from: string | undefined, to: string) => `${from}\n${to}`;

/** The ids of the boxes and arrows that the chains run through. */
function light({ boxOf }: Diagram, chains: readonly InspectedNode[][]): Set<string> {
  const lit = new Set<string>();
  for (const chain of chains) {
    let above: string | undefined;
    for (const { id } of chain) {
      const box = boxOf.get(id);
      if (box) lit.add(box).add(arrowId(above, box));
      above = box;
    }
  }
  return lit;
}
