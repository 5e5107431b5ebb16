import { useMemo, useState, type FocusEvent, type KeyboardEvent } from 'react';
import { boxesOf, type Box, type Diagram } from '../diagram/diagram.js';
import { ARROW_KEYS, neighbour } from '../layout/directions.js';
import type { Matcher } from '../readings/filter.js';
import type { AnnotatedNode } from '../wording/annotations.js';
import { arrowId, Arrows } from './arrows.js';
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
  chains: readonly AnnotatedNode[][];
  onSelect(box: Box): void;
}

export function GraphView(props: Props) {
  const { diagram, filter, matches, time, selected, chains, onSelect } = props;
  const { labels, layout } = useLayout(diagram);
  const lit = useMemo(() => light(diagram, chains), [diagram, chains]);
  const [visited, visit] = useState<string>();
  const tabStop = [visited, selected, diagram.boxes[0]?.id].find((id) => layout.rects.has(id!));

  const [{ hovered, focused }, setHand] = useState<{ hovered?: string; focused?: string }>({});
  // A selected box shows its chains instead.
  const inHand = [hovered, focused].find((id) => id !== selected && layout.rects.has(id!));
  const own = layout.curves.filter(({ from, to }) => from === inHand || to === inHand);
  const linked = new Set(own.flatMap(({ from, to }) => [from, to]));

  function emphasisOf({ id, members }: Box) {
    if (lit.size) return lit.has(id) ? 'lit' : 'dim';
    return members.some(matches.node) ? undefined : 'dim';
  }

  function moveFocus(event: KeyboardEvent<HTMLElement>, from: string) {
    const direction = ARROW_KEYS[event.key];
    if (!direction || event.shiftKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    const to = neighbour(layout.rects, from, direction);
    const buttons = event.currentTarget.closest('.scene')!.querySelectorAll('button');
    [...buttons].find(({ dataset }) => dataset.box === to)?.focus({ preventScroll: true });
  }

  function onFocus({ currentTarget }: FocusEvent, id: string) {
    visit(id);
    if (currentTarget.matches(':focus-visible')) setHand({ focused: id });
  }

  return (
    <Viewport key={filter} layout={layout} selected={selected}>
      <Arrows layout={layout} lit={lit} own={own} />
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
                inIdleCard={box !== card.head && members.every(({ unused }) => unused)}
                style={{ height: layout.rects.get(box.id)!.height }}
                data-emphasis={emphasisOf(box)}
                data-linked={linked.has(box.id) || undefined}
                aria-pressed={box.id === selected}
                tabIndex={box.id === tabStop ? 0 : -1}
                onFocus={(event) => onFocus(event, box.id)}
                onBlur={() => setHand((hand) => ({ ...hand, focused: undefined }))}
                onPointerEnter={() => setHand((hand) => ({ ...hand, hovered: box.id }))}
                onPointerLeave={() => setHand((hand) => ({ ...hand, hovered: undefined }))}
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

/** The ids of the boxes and arrows that the chains run through. */
function light({ boxOf }: Diagram, chains: readonly AnnotatedNode[][]): Set<string> {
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
