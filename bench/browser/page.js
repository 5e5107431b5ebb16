// What the browser's cases share. Each exports `prepare(library)`, and a timed one returns a `sampler`.
import { createElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';

export const IDS = Array.from({ length: 1000 }, (_, index) => `room-${index}`);
export const SERVICES = 5 * IDS.length;

const channel = new MessageChannel();

export function nextTask() {
  return new Promise((resolve) => {
    channel.port1.onmessage = resolve;
    channel.port2.postMessage(null);
  });
}

export function expect(what, actual, expected) {
  if (actual !== expected) throw new Error(`Expected ${expected} ${what}, but got ${actual}.`);
}

/** `show` renders what `create` returns, and gives the time that took, up to the next task. */
export function createPage(wrap) {
  // Hidden, so that layout and paint do not dilute the difference.
  const container = document.body.appendChild(document.createElement('div'));
  container.hidden = true;
  const root = createRoot(container);

  async function show(create) {
    const start = performance.now();
    flushSync(() => root.render(wrap(create())));
    await nextTask();
    return performance.now() - start;
  }
  return { container, show };
}

/**
 * A screen for each room, and a function that says how often they have rendered since its last call.
 * A library that needs a wrapper around each screen has `connect`, which is not timed.
 */
export function roomScreens({ useModel, connect = (Screen) => Screen }) {
  let renders = 0;
  const countRender = () => renders++;

  function Screen({ id }) {
    countRender();
    return createElement('li', null, useModel(id).repo.socket.id);
  }
  const screens = IDS.map((id) => connect(Screen, id));
  return {
    list: () =>
      createElement(
        'ul',
        null,
        IDS.map((id, index) => createElement(screens[index], { id, key: id })),
      ),
    takeRenders() {
      const count = renders;
      renders = 0;
      return count;
    },
  };
}

/**
 * Returns a function that samples for some milliseconds, and gives each sample's time a cycle.
 * A sample has several `cycles`, as a page's clock ticks only every 0.1 ms.
 */
export function sampler(cycles, cycle) {
  return async (ms) => {
    const samples = [];
    const end = performance.now() + ms;
    do {
      let total = 0;
      for (let turn = 0; turn < cycles; turn++) total += await cycle();
      samples.push(total / cycles);
    } while (performance.now() < end);
    return samples;
  };
}
