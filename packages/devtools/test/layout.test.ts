import fc from 'fast-check';
import { expect, it } from 'vitest';
import { neighbour, ARROW_KEYS } from '../src/layout/directions.js';
import { layOut } from '../src/layout/layout.js';

const size = fc.record({
  width: fc.integer({ min: 40, max: 260 }),
  height: fc.constantFrom(20, 34),
});

/** Cards of up to six boxes, with arrows between any two boxes, so with rings too. */
const shapes = fc
  .tuple(
    fc.array(fc.array(size, { minLength: 1, maxLength: 6 }), {
      minLength: 1,
      maxLength: 20,
      size: 'max',
    }),
    fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 30, size: 'max' }),
  )
  .map(([sizes, pairs]) => {
    const cards = sizes.map((boxes, card) =>
      boxes.map((box, row) => ({ id: `${card}.${row}`, ...box })),
    );
    const ids = cards.flat().map(({ id }) => id);
    const arrows = pairs
      .map(([from, to]) => ({
        from: ids[from % ids.length],
        to: ids[to % ids.length],
        implied: false,
      }))
      .filter(({ from, to }) => from !== to);
    return { cards, arrows };
  });

const overlap = (a, b) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

it('gives each box its room, each arrow a path, and the arrow keys a way to every box', () => {
  fc.assert(
    fc.property(shapes, (shape) => {
      const { rects, curves, width, height } = layOut(shape);
      const all = [...rects.values()];
      expect(all.filter((a) => all.some((b) => a !== b && overlap(a, b)))).toEqual([]);
      expect(
        all.filter((a) => !(a.y >= 0 && a.x + a.width <= width && a.y + a.height <= height)),
      ).toEqual([]);
      expect(shape.cards.flat().filter((box) => rects.get(box.id).width < box.width)).toEqual([]);
      expect(curves.filter(({ path }) => !/^M[\d .HCS-]+$/.test(path))).toEqual([]);

      const reached = new Set(['0.0']);
      for (const id of reached) {
        for (const way of Object.values(ARROW_KEYS)) reached.add(neighbour(rects, id, way) ?? id);
      }
      expect(reached.size).toBe(rects.size);
    }),
    { numRuns: 60 },
  );
}, 60_000);

it('spreads many screens over several columns, all before what they hold', () => {
  const screens = Array.from({ length: 24 }, (_, i) => `screen ${i}`);
  const { rects, height } = layOut({
    cards: [...screens, 'app'].map((id) => [{ id, width: 150, height: 34 }]),
    arrows: screens.map((from) => ({ from, to: 'app', implied: false })),
  });
  expect(height).toBeLessThan(400);
  expect(screens.filter((id) => rects.get(id).x >= rects.get('app').x)).toEqual([]);
});
