import { useContext, useMemo } from 'react';
import { boxesOf, type Box, type Diagram } from '../diagram/diagram.js';
import { layOut, type Shape } from '../layout/layout.js';
import { ShortenerContext } from '../readings/use-shortener.js';
import { isRoot } from '../wording/annotations.js';
import { labelOf, sizeOf, type Label } from './label.js';

/** Words and places the boxes of a diagram. The layout is kept until a size or an arrow changes. */
export function useLayout({ cards, arrows }: Diagram) {
  const shorten = useContext(ShortenerContext);

  const labels = useMemo(() => {
    const labels = new Map<Box, Label>();
    for (const card of cards) {
      for (const box of boxesOf(card)) labels.set(box, labelOf(box, card.head, shorten));
    }
    return labels;
  }, [cards, shorten]);

  const shape = useMemo(() => {
    const measure = (box: Box) => ({ id: box.id, ...sizeOf(labels.get(box)!) });
    const shape: Shape = {
      cards: cards.map((card) => boxesOf(card).map(measure)),
      arrows,
      screens: cards.flatMap(({ head }) => (head.members.every(isRoot) ? head.id : [])),
    };
    return JSON.stringify(shape);
  }, [cards, arrows, labels]);

  const layout = useMemo(() => layOut(JSON.parse(shape) as Shape), [shape]);
  return { labels, layout };
}
