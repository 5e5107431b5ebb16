import { DependencyRegistry, invalidate, rcDep } from '@ninelives/core';
import { handOver, sendHandover } from '@ninelives/handover';
import { describe, expect, test } from 'vitest';
import { idOf } from '../src/format.js';
import { Chat, createBrowser, createChat, createServer, serve, tick, wire } from './support/app.js';
import { withNewPages, write } from './support/page.js';
import { streamWhileLoading } from './support/streaming.js';

withNewPages();

async function roundTrip(value) {
  await serve(['a'], () => value);
  return createBrowser().history('a');
}

describe('what arrives', () => {
  test.each([
    ['a date', new Date(1e12)],
    ['a map', new Map([[{ id: 1 }, new Set([2n ** 70n])]])],
    ['undefined', undefined],
    ['gaps', { absent: undefined, list: [undefined, null, NaN, -0] }],
    ['the words of the format', 'withdrawn'],
  ])('%s', async (_, value) => {
    expect(await roundTrip(value)).toStrictEqual(value);
  });

  test('a cycle', async () => {
    const room = { members: [] };
    room.members.push({ room });
    const arrived = await roundTrip(room);
    expect(arrived.members[0].room).toBe(arrived);
  });

  test.each(['</script><img>', '<!--<script>', '\u2028\u2029', '\r\n\0', '\ud800', '&amp; $& é'])(
    'the text %j, in one element that does not run',
    async (text) => {
      const value = { [text]: [text, new Map([[text, text]])] };
      await serve([text], () => value);
      write('<p>After</p>');
      const [element, ...others] = document.body.childNodes;
      expect([element.localName, element.type]).toEqual(['script', 'application/json']);
      expect(others.map((node) => node.outerHTML)).toEqual(['<p>After</p>']);
      expect(await createBrowser().history(text)).toEqual(value);
    },
  );

  test('text that String.replace would take for a pattern', async () => {
    const value = { '$&': ["$$ $' $` $1 \\$", /^a$/] };
    const { history, handover } = createServer(() => value);
    await history('a');
    write('<p>Before</p><!--values--><p>After</p>'.replace('<!--values-->', handover.html()));
    expect(await createBrowser().history('a')).toEqual(value);
  });

  test('a value as it was when it came, whatever its readers do to it', async () => {
    const { history, registry } = createChat(() => ['first']);
    const changed = history('a').then((messages) => messages.push('second'));
    const handover = sendHandover(registry);
    await changed;
    write(handover.html());
    expect(await createBrowser().history('a')).toEqual(['first']);
  });

  test('the latest value of a dep that was built again', async () => {
    const { history, provider, loads, handover } = createServer();
    history('a');
    invalidate(provider.room, 'a');
    history('a');
    loads[1].resolve('new');
    loads[0].resolve('old');
    await tick();
    write(handover.html());
    expect(await createBrowser().history('a')).toBe('new');
  });

  test('the value of a second try', async () => {
    const { history, loads } = await streamWhileLoading('a');
    loads[0].reject(new Error('Offline'));
    await tick();
    history('a');
    loads[1].resolve('second');
    await tick();
    expect(await createBrowser().history('a')).toBe('second');
  });
});

describe('what is not sent', () => {
  test('a value a second time', async () => {
    const { history, provider, handover } = createServer(() => 'Hello');
    await Promise.all([history('a'), history('a')]);
    expect(handover.html().match(/Hello/g)).toHaveLength(1);
    expect(handover.html()).toBe('');
    invalidate(provider.room, 'a');
    expect(await history('a')).toBe('Hello');
    expect(handover.html()).toBe('');
  });

  test('an error, which the reader on the server gets as it was', async () => {
    const error = new Error('Offline');
    const { history, handover, errors } = createServer(() => Promise.reject(error));
    await expect(history('a')).rejects.toBe(error);
    expect([handover.html(), errors]).toEqual(['', []]);
  });

  test('a promise of a load, in a page that will not go on', () => {
    const { history, handover } = createServer();
    history('a');
    expect(handover.html()).toBe('');
  });

  test.each([
    ['a function', () => {}],
    ['an instance', new (class Socket {})()],
    ['an error', new Error('Offline')],
  ])('%s: onError gets the name, and the server and the browser go on', async (_, part) => {
    const value = { secret: 'hunter2', part };
    const server = await streamWhileLoading('a');
    const waiting = createBrowser().history('a');
    server.loads[0].resolve(value);
    expect([await server.history('a'), await waiting]).toEqual([value, 'browser']);

    const [error, ...others] = server.errors;
    expect(error.message).toMatch(/^BAD_ARGUMENT: handOver "history" .*not data.*value\.part$/);
    expect([error.cause, others]).toEqual([undefined, []]);
  });

  test('a value whose getter throws', async () => {
    const cause = new Error('Revoked');
    const { history, handover, errors } = createServer(() => ({
      get part() {
        throw cause;
      },
    }));
    await history('a');
    expect([handover.html(), errors[0].cause]).toEqual(['', cause]);
  });

  test('the rest of the pool that a view is in', async () => {
    const { buffer, byteOffset } = Buffer.from("mine, and another user's");
    const arrived = await roundTrip(new Uint8Array(buffer, byteOffset, 4));
    expect(Buffer.from(arrived.buffer).toString()).toBe('mine');
  });

  test('a name or a key, but only their hash', async () => {
    const { history, handover } = createServer(() => 1);
    await history('token');
    expect(handover.html()).toMatch(/^<script [^>]+>{"[0-9a-f]{16}":\[1]}<\/script>$/);
  });

  test("a parent's value, or another request's", async () => {
    const parent = createChat(() => 'shared');
    const request = (user) => {
      const own = wire(
        () => ({ user: rcDep((lifetime) => handOver(lifetime, 'user', async () => user)) }),
        { parent: parent.registry },
      );
      return { ...own, handover: sendHandover(own.registry) };
    };
    const [ann, bob] = [request('ann'), request('bob')];
    const shared = Chat.injectWith(ann.registry.open(), (chat) => chat.history('a'));
    await Promise.all([shared, ann.read('user'), bob.read('user')]);
    expect(ann.handover.html().match(/ann|bob|shared/g)).toEqual(['ann']);
    expect(bob.handover.html().match(/ann|bob|shared/g)).toEqual(['bob']);
  });

  test("a child's value", async () => {
    const parent = new DependencyRegistry();
    const handover = sendHandover(parent);
    await createChat(() => 'child', { parent }).history('a');
    expect(handover.html()).toBe('');
  });
});

test('an id is the 64-bit FNV-1a hash of a name and keys', () => {
  expect(idOf('history', ['"a"', undefined])).toBe('75b3703e1015e2e3');
});
