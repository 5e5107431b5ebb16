import { createElement } from 'react';
import { createPage, expect, sampler } from './page.js';

export async function prepare({ setUp }) {
  const { wrap, useTable } = setUp();
  const { container, show } = createPage(wrap);
  const rows = Array.from({ length: 10_000 }, (_, id) => {
    return { id, name: `row ${id}`, isDone: id % 2 === 0, score: 1 };
  });
  const tables = new Set();

  function Screen() {
    const table = useTable(rows);
    tables.add(table);
    return table.total;
  }
  const screen = () => createElement(Screen);

  await show(screen);
  rows.at(-1).score++;
  await show(screen);
  expect('as the total after a change in place', container.textContent, '10001');

  return sampler(10, async () => {
    const time = await show(screen);
    expect('tables', tables.size, 2);
    return time;
  });
}
