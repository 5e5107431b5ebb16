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
    const held = new Set(arrows.map(({ to }) => to.split('.')[0]));
    const screens = cards.flatMap(([{ id }], card) => (card % 3 || held.has(`${card}`) ? [] : id));
    return { cards, arrows, screens };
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
    { seed: 1, numRuns: 60 },
  );
}, 60_000);

it('gives the screens the first column to themselves, however the cards are joined', () => {
  fc.assert(
    fc.property(shapes, (shape) => {
      fc.pre(shape.screens.length > 0);
      const first = [...layOut(shape).cards].flatMap(([id, { x }]) => (x === 0 ? id : []));
      expect(first.sort()).toEqual([...shape.screens].sort());
    }),
    { seed: 1, numRuns: 60 },
  );
}, 60_000);

const cardsOf = (ids) => ids.map((id) => [{ id, width: 150, height: 34 }]);

it('spreads many services over several columns, all before what they hold', () => {
  const rooms = Array.from({ length: 24 }, (_, i) => `room ${i}`);
  const { rects, height } = layOut({
    cards: cardsOf([...rooms, 'app']),
    arrows: rooms.map((from) => ({ from, to: 'app', implied: false })),
    screens: [],
  });
  expect(height).toBeLessThan(450);
  expect(rooms.filter((id) => rects.get(id).x >= rects.get('app').x)).toEqual([]);
});

it('gives each arrow a lane of its own past a column', () => {
  const pairs = ['screen room', 'room app', 'screen http', 'screen socket'];
  const { curves } = layOut({
    cards: [...cardsOf(['screen', 'room']), cardsOf(['app', 'http', 'socket']).flat()],
    arrows: pairs.map((pair) => pair.split(' ')).map(([from, to]) => ({ from, to })),
    screens: ['screen'],
  });
  const levelPastRoom = (id) =>
    curves.find(({ to }) => to === id).path.match(/([\d.]+)H[^H]*C[^C]*$/)[1];
  expect(levelPastRoom('socket') - levelPastRoom('http')).toBe(3);
});
