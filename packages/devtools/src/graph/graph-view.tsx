import type { InspectedNode } from '@ninelives/core/inspect';
import { useMemo, useState, type KeyboardEvent } from 'react';
import { matches } from '../filter.js';
import { BoxButton } from './box-button.js';
import { ARROW_KEYS, neighbour } from './directions.js';
import type { Box, Diagram } from './fold.js';
import { layOut, shapeOf, type Shape } from './layout.js';
import { Viewport } from './viewport.js';

interface Props {
  diagram: Diagram;
  filter: string;
  time: number;
  /** The id of a box. */
  selected: string | undefined;
  chains: readonly InspectedNode[][];
  onSelect(box: Box): void;
}

export function GraphView({ diagram, filter, time, selected, chains, onSelect }: Props) {
  const shape = useMemo(() => JSON.stringify(shapeOf(diagram)), [diagram]);
  const layout = useMemo(() => layOut(JSON.parse(shape) as Shape), [shape]);
  const lit = useMemo(() => light(diagram, chains), [diagram, chains]);
  const [visited, visit] = useState<string>();
  const tabStop = [visited, selected, diagram.boxes[0]?.id].find((id) => layout.rects.has(id!));

  function emphasisOf({ id, members }: Box) {
    if (lit.size) return lit.has(id) ? 'lit' : 'dim';
    return members.some((node) => matches(node, filter)) ? undefined : 'dim';
  }

  function moveFocus(event: KeyboardEvent<HTMLElement>, from: string) {
    const direction = ARROW_KEYS[event.key];
    if (!direction || event.shiftKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    const to = neighbour(layout.rects, from, direction);
    const buttons = event.currentTarget.parentElement!.querySelectorAll('button');
    [...buttons].find(({ dataset }) => dataset.box === to)?.focus({ preventScroll: true });
  }

  const pathOf = (isLit: boolean) =>
    layout.curves
      .filter(({ from, to }) => lit.has(arrowId(from, to)) === isLit)
      .map(({ from, to, path }) => <path key={arrowId(from, to)} d={path} />);

  return (
    <Viewport key={filter} layout={layout}>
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
      {diagram.boxes.map((box) => (
        <BoxButton
          key={box.id}
          box={box}
          rect={layout.rects.get(box.id)!}
          time={time}
          data-emphasis={emphasisOf(box)}
          aria-pressed={box.id === selected}
          tabIndex={box.id === tabStop ? 0 : -1}
          onFocus={() => visit(box.id)}
          onClick={() => onSelect(box)}
          onKeyDown={(event) => moveFocus(event, box.id)}
        />
      ))}
    </Viewport>
  );
}

const ARROWHEAD = {
  markerWidth: 7,
  markerHeight: 7,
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
