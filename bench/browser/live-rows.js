// The page of the refresh cases: a row for each id, which suspends for a value of its own.
import { createElement, Suspense, useLayoutEffect } from 'react';
import { createPage, expect, IDS, nextTask } from './page.js';

export async function showRows({ setUp }) {
  const versions = new Map(IDS.map((id) => [id, 0]));
  const textOf = (id) => `${id}: ${versions.get(id)}`;
  let loads = 0;
  let fallbacks = 0;
  let onShown;

  /** A server that answers at once. */
  async function load(id) {
    loads++;
    return { text: textOf(id) };
  }
  const { wrap, useRow, refreshOne, refreshAll } = setUp(load);
  const { container, show } = createPage(wrap);

  function Row({ id }) {
    const { text } = useRow(id);
    useLayoutEffect(() => onShown(), [text]);
    return createElement('li', null, text);
  }
  function Fallback() {
    useLayoutEffect(() => void fallbacks++);
    return null;
  }

  /** Gives the time of the commit by which `count` rows have shown a new text. */
  function whenShown(count) {
    return new Promise((resolve) => {
      onShown = () => {
        if (--count === 0) resolve(performance.now());
      };
    });
  }

  /** Changes `ids` on the server, and gives the time from `refresh` until the page shows them. */
  async function change(ids, refresh) {
    for (const id of ids) versions.set(id, versions.get(id) + 1);
    loads = fallbacks = 0;
    const shown = whenShown(ids.length);
    const start = performance.now();
    const [end] = await Promise.all([shown, refresh()]);
    await nextTask();
    expect('as the text', container.textContent, IDS.map(textOf).join(''));
    expect('loads', loads, ids.length);
    expect('fallbacks', fallbacks, 0);
    return end - start;
  }

  const fallback = createElement(Fallback);
  const rows = IDS.map((id) =>
    createElement(Suspense, { key: id, fallback }, createElement(Row, { id })),
  );
  await Promise.all([whenShown(IDS.length), show(() => createElement('ul', null, rows))]);
  await nextTask();
  return { change, refreshOne, refreshAll };
}
