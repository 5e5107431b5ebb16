import { afterEach, expect, test, vi } from 'vitest';
import { encipher } from '../src/request-id.js';

vi.mock('next/server.js', () => ({ after() {} }));
vi.mock('next/cache.js', () => ({ io: () => ({ status: 'fulfilled' }) }));

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

async function startProcess() {
  vi.resetModules();
  return (await import('../src/server.js')).trackRequest;
}

const bitsOf = (id) => [...BigInt(`0x${id}`).toString(2).padStart(64, '0')];

test('no bit of an id follows from the id before it', async () => {
  const ids = Array.from({ length: 2001 }, await startProcess());
  expect(new Set(ids).size).toBe(ids.length);
  const rows = ids.map(bitsOf);
  for (let bit = 0; bit < 64; bit++) {
    const flips = rows.slice(1).filter((row, before) => row[bit] !== rows[before][bit]).length;
    expect(Math.abs(flips - 1000)).toBeLessThan(200); // Nine standard deviations.
  }
});

test('processes that start at the same time give different ids', async () => {
  vi.useFakeTimers();
  expect((await startProcess())()).not.toBe((await startProcess())());
});

test('making an id reads no clock and no random number', async () => {
  const trackRequest = await startProcess();
  const sources = [
    vi.spyOn(Date, 'now'),
    vi.spyOn(performance, 'now'),
    vi.spyOn(Math, 'random'),
    vi.spyOn(crypto, 'getRandomValues'),
    vi.spyOn(crypto, 'randomUUID'),
  ];
  trackRequest();
  expect(sources.flatMap((source) => source.mock.calls)).toEqual([]);
});

test('the cipher is XTEA', () => {
  expect(encipher(0, new Uint32Array(4))).toBe('dee9d4d8f7131ed9');
  const key = Uint32Array.of(0x00010203, 0x04050607, 0x08090a0b, 0x0c0d0e0f);
  expect(encipher(0x1_0000_0002, key)).toBe('747ef874f75c740f');
});
