import { createElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { ledger } from '../services/room.js';

const IDS = Array.from({ length: 1000 }, (_, index) => `room-${index}`);
/** Cycles to a sample, as a page's clock ticks only every 0.1 ms. */
const CYCLES = 4;

const channel = new MessageChannel();

function nextTask() {
  return new Promise((resolve) => {
    channel.port1.onmessage = resolve;
    channel.port2.postMessage(null);
  });
}

function expect(what, actual, expected) {
  if (actual !== expected) throw new Error(`Expected ${expected} ${what}, but got ${actual}.`);
}

/** Returns a function that samples for some milliseconds, and gives each sample's time a cycle. */
export function prepare({ setUp, servicesPerScreen }) {
  const { wrap, useModel } = setUp(IDS);
  const services = servicesPerScreen * IDS.length;
  let renders = 0;
  const countRender = () => renders++;

  function Screen({ id }) {
    countRender();
    return createElement('li', null, useModel(id).repo.socket.id);
  }

  // Hidden, so that layout and paint do not dilute the difference.
  const container = document.body.appendChild(document.createElement('div'));
  container.hidden = true;
  const root = createRoot(container);

  async function show(ids) {
    const start = performance.now();
    const screens = ids.map((id) => createElement(Screen, { id, key: id }));
    flushSync(() => root.render(wrap(ids.length ? createElement('ul', null, screens) : null)));
    await nextTask();
    return performance.now() - start;
  }

  async function cycle() {
    renders = ledger.built = ledger.disposed = 0;
    const mounting = await show(IDS);
    expect('as the text', container.textContent, IDS.join(''));
    expect('disposals while mounted', ledger.disposed, 0);
    const unmounting = await show([]);
    expect('elements left', container.childElementCount, 0);
    expect('renders', renders, IDS.length);
    expect('services built', ledger.built, services);
    expect('services disposed', ledger.disposed, services);
    return mounting + unmounting;
  }

  return async (ms) => {
    const samples = [];
    const end = performance.now() + ms;
    do {
      let total = 0;
      for (let turn = 0; turn < CYCLES; turn++) total += await cycle();
      samples.push(total / CYCLES);
    } while (performance.now() < end);
    return samples;
  };
}
