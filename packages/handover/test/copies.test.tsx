// A server imports one copy of the package, and its bundle has another.
import { rcDep } from '@ninelives/core';
import { handOver, sendHandover } from '@ninelives/handover';
import { expect, test, vi } from 'vitest';
import { createBrowser, createChat, tick, wire } from './support/app.js';
import { withNewPages, write } from './support/page.js';

vi.resetModules();
const other = await import('@ninelives/handover');

withNewPages();

test.each([
  ['before', false],
  ['after', true],
])("one copy sends and receives another's values, attached %s the read", async (_, isEarly) => {
  expect(other.handOver).not.toBe(handOver);
  function start(side, attach) {
    const { history, registry } = createChat(() => side);
    if (isEarly) history('a');
    return { attached: attach(registry), value: history('a') };
  }
  const server = start('server', other.sendHandover);
  await server.value;
  write(server.attached.html());
  expect(await start('browser', other.receiveHandover).value).toBe('server');
});

test('a second handover, or a second dep with one name, is refused across copies', () => {
  const load = async () => 1;
  const { registry, read } = wire(() => ({
    one: rcDep((lifetime) => handOver(lifetime, 'a', load)),
    two: rcDep((lifetime) => other.handOver(lifetime, 'a', load)),
  }));
  sendHandover(registry);
  expect(() => other.sendHandover(registry)).toThrow('DUPLICATE');
  read('one');
  expect(() => read('two')).toThrow('DUPLICATE');
});

test("only the page's first registry gets the values, across copies", async () => {
  const first = createBrowser();
  const second = createChat(() => 'browser');
  const server = createChat(() => 'server b');
  const handover = sendHandover(server.registry);
  await server.history('b');
  write(handover.html());
  other.receiveHandover(second.registry);
  await tick();
  expect([await second.history('b'), await first.history('b')]).toEqual(['browser', 'server b']);
});
