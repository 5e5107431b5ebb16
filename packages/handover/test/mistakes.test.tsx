import { Scope } from '@ninelives/api';
import { currentLifetime, DependencyRegistry, evict, invalidate } from '@ninelives/core';
import { keyedDep, lazyDep, newDep, rcDep, refresh } from '@ninelives/core';
import { handOver, receiveHandover, sendHandover } from '@ninelives/handover';
import { PassThrough } from 'node:stream';
import { describe, expect, test, vi } from 'vitest';
import { createChat, serve, tick, wire } from './support/app.js';
import { withNewPages } from './support/page.js';

withNewPages();

const refusal = (code, text) =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });
const load = async () => 'value';
const named = (name) => (lifetime) => handOver(lifetime, name, load);

describe.each([
  ['with no handover', () => {}],
  ['on a server', sendHandover],
  ['in a browser', receiveHandover],
])('%s', (_, attach) => {
  function start(build) {
    const app = wire(build);
    return { ...app, handover: attach(app.registry) };
  }

  test('a lifetime that is not of a lazyDep or rcDep is refused', () => {
    const { read, registry } = start((key) => {
      if (key === 'builder') named('a')(currentLifetime());
      return { fresh: newDep(named('a')) };
    });
    const expected = refusal('BAD_ARGUMENT', 'lazyDep or rcDep');
    expect(() => read('fresh')).toThrow(expected);
    expect(() => read('fresh', 'builder')).toThrow(expected);
    for (const other of [registry.open(), undefined, {}]) {
      expect(() => named('a')(other)).toThrow(expected);
    }
  });

  test.each([
    ['a name', undefined, load],
    ['a name', '', load],
    ['a function', 'a', load()],
  ])('the lack of %s is refused', (needed, name, load) => {
    const { read } = start(() => ({ dep: rcDep((lifetime) => handOver(lifetime, name, load)) }));
    expect(() => read('dep')).toThrow(refusal('BAD_ARGUMENT', needed));
  });

  describe.each([lazyDep, rcDep, newDep])('a load that reads a dep (%#)', (kind) => {
    const startReading = (make) =>
      start(() => {
        const token = rcDep(() => 'api');
        const api = kind(() => token());
        return { dep: rcDep((lifetime) => make(lifetime, api)) };
      });
    const expected = refusal('BAD_ARGUMENT', '"a" has a load that reads a dep');

    test('is refused, and nothing is sent', async () => {
      const { read, handover } = startReading((lifetime, api) =>
        handOver(lifetime, 'a', async () => api()),
      );
      expect(() => read('dep')).toThrow(expected);
      await tick();
      expect(handover?.html() ?? '').toBe('');
    });

    test("is refused if it does so under the factory's lifetime", () => {
      const { read } = startReading((lifetime, api) =>
        handOver(lifetime, 'a', async () => lifetime.run(api)),
      );
      expect(() => read('dep')).toThrow(expected);
    });

    test('is mended by reading that first', async () => {
      const { read } = startReading((lifetime, api) => {
        const client = api();
        return handOver(lifetime, 'a', async () => client);
      });
      expect(await read('dep')).toBe('api');
    });
  });

  test('a load that reads a dep after an await is rejected, and nothing is sent', async () => {
    const { read, handover } = start(() => {
      const api = rcDep(() => 'api');
      const late = (lifetime) => load().then(() => lifetime.run(api));
      return { dep: rcDep((lifetime) => handOver(lifetime, 'a', () => late(lifetime))) };
    });
    await expect(read('dep')).rejects.toEqual(refusal('BAD_ARGUMENT', 'reads a dep'));
    expect(handover?.html() ?? '').toBe('');
  });

  test('a factory may read deps while its load runs', async () => {
    const { read } = start(() => {
      const [first, second] = [rcDep(() => 1), rcDep(() => 2)];
      const slow = () => tick().then(load);
      return {
        plain: rcDep((lifetime) => [handOver(lifetime, 'a', slow), first()][0]),
        awaiting: rcDep(async (lifetime) => {
          const loading = handOver(lifetime, 'b', slow);
          await load();
          return [lifetime.run(second), await loading];
        }),
      };
    });
    expect([await read('plain'), await read('awaiting')]).toEqual(['value', [2, 'value']]);
  });

  test.each([invalidate, refresh, evict])(
    'what a factory has read may be outdated while its load runs (%#)',
    async (outdate) => {
      const { read, registry, provider } = start(() => {
        const token = rcDep(() => ({}));
        const dep = rcDep((lifetime) => {
          token();
          return handOver(lifetime, 'a', () => tick().then(tick).then(load));
        });
        return { token, dep };
      });
      const loading = read('dep');
      await tick();
      await outdate(registry.open().run(() => provider.room().token));
      expect([await loading, await read('dep')]).toEqual(['value', 'value']);
    },
  );

  test('a load that throws gives a rejection', async () => {
    const error = new Error('Offline');
    const fail = () => {
      throw error;
    };
    const { read } = start(() => ({ dep: rcDep((lifetime) => handOver(lifetime, 'a', fail)) }));
    await expect(read('dep')).rejects.toBe(error);
  });

  test.each(['x', 'y'])('one name in two deps is refused, for the keys x and %s', async (key) => {
    const { read, registry } = start(() => ({ one: rcDep(named('a')), two: lazyDep(named('a')) }));
    const visit = registry.open();
    await read('one', 'x', visit);
    await visit.dispose();
    expect(() => read('two', key)).toThrow(refusal('DUPLICATE', '"a"'));
    expect(await read('one', key)).toBe('value');
  });

  test('one name in two deps with no names of their own is refused', () => {
    const { read } = start(() => {
      const deps = [rcDep(named('a')), rcDep(named('a'))];
      return { both: newDep(() => deps.map((dep) => dep())) };
    });
    expect(() => read('both')).toThrow(refusal('DUPLICATE', '"a"'));
  });

  test('one name twice in a factory is refused, unless the first load has failed', async () => {
    const { read } = start(() => ({
      twice: rcDep((lifetime) => [named('a')(lifetime), named('a')(lifetime)]),
      retried: rcDep((lifetime) =>
        handOver(lifetime, 'b', () => Promise.reject()).catch(() => named('b')(lifetime)),
      ),
    }));
    expect(() => read('twice')).toThrow(refusal('DUPLICATE', '"a"'));
    expect(await read('retried')).toBe('value');
  });

  test('a dep is the same for all keys, though its builder defines others for some', async () => {
    const { read } = start((isAdmin) => ({
      ...(isAdmin && { audit: rcDep(() => 1) }),
      history: rcDep(named('a')),
    }));
    expect([await read('history', false), await read('history', true)]).toEqual(['value', 'value']);
  });

  test.each([
    ['an instance', new (class User {})()],
    ['a function', { list: ['"', () => {}] }],
    ['a symbol', Symbol()],
    ['a scope', new Scope('draft')],
    ['a ref', { current: null }],
  ])('%s in a key is refused', (_, key) => {
    const { read, registry, provider } = start(() => ({
      dep: rcDep(named('a')),
      keyed: keyedDep(() => rcDep(named('b'))),
    }));
    expect(() => read('dep', key)).toThrow(refusal('BAD_KEY', '"a"'));
    const readKeyed = () => registry.open().run(() => provider.room().keyed(key));
    expect(readKeyed).toThrow(refusal('BAD_KEY', '"b"'));
  });
});

describe.each([sendHandover, receiveHandover])('attaching (%#)', (attach) => {
  test.each([sendHandover, receiveHandover])('a second time is refused (%#)', (again) => {
    const registry = new DependencyRegistry();
    attach(registry);
    expect(() => again({ open: () => registry.open() })).toThrow(refusal('DUPLICATE', 'registry'));
  });

  test.each([undefined, {}, () => new DependencyRegistry()])('to %s is refused', (other) => {
    expect(() => attach(other)).toThrow(refusal('BAD_ARGUMENT', 'needs a registry'));
  });
});

test('a refused receiver leaves the values for another', async () => {
  await serve(['a']);
  const [sending, receiving] = [new DependencyRegistry(), createChat()];
  sendHandover(sending);
  expect(() => receiveHandover(sending)).toThrow();
  receiveHandover(receiving.registry);
  expect(await receiving.history('a')).toBe('server a');
});

test('receiving with no page is refused', () => {
  vi.stubGlobal('document', undefined);
  try {
    const receive = () => receiveHandover(new DependencyRegistry());
    expect(receive).toThrow(refusal('BAD_ARGUMENT', 'sendHandover'));
  } finally {
    vi.unstubAllGlobals();
  }
});

test('a stream of the wrong kind is refused, and so is a second one', () => {
  const handover = sendHandover(new DependencyRegistry());
  const [node, web] = [new PassThrough(), new ReadableStream()];
  expect(() => handover.into(web)).toThrow(refusal('BAD_ARGUMENT', 'Writable'));
  expect(() => handover.through(node)).toThrow(refusal('BAD_ARGUMENT', 'ReadableStream'));
  handover.into(node);
  expect(() => handover.through(web)).toThrow(refusal('DUPLICATE', 'stream'));
});
