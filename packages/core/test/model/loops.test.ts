// Random loops against a server that keeps refusing. None may storm, and each recovers with the server.
import { invalidate, lazyDep, newDep, rcDep, refresh } from '@ninelives/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fewerRuns } from './settings.js';
import { inApp, pass, sleep } from './small-app.js';

const kinds = { lazyDep, rcDep, newDep };
const verbs = { invalidate, refresh };
const refused = new Error('401');
const OUTAGE = 60_000;

const loop = fc
  .record({
    kind: fc.constantFrom('lazyDep', 'rcDep', 'newDep'),
    reader: fc.constantFrom('screen', 'service', 'async dep', 'create'),
    verb: fc.constantFrom('invalidate', 'refresh'),
    target: fc.constantFrom('token', 'token', 'name', 'lifetime'),
    awaitsIt: fc.boolean(),
    ending: fc.constantFrom('throws', 'throws if aborted', 'gives a fallback'),
    /** Until the 401, and from there to the end. */
    latency: fc.constantFrom(1, 10, 300),
    rest: fc.constantFrom(0, 0, 5, 50, 400),
  })
  .filter(({ kind, target }) => kind !== 'newDep' || target === 'token')
  // A load that refreshes itself by name polls on purpose, and one that awaits that waits for itself.
  .filter(
    ({ verb, target, awaitsIt }) =>
      verb === 'invalidate' || target === 'token' || (target === 'lifetime' && !awaitsIt),
  );

const scenes = fc.record({
  loops: fc.array(loop, { minLength: 1, maxLength: 2 }),
  tokenTakes: fc.constantFrom(undefined, 1, 100),
});

/** As many as the pauses allow in the outage, at their shortest, and those that are free before them. */
function mostRequests(loops) {
  const isSetOffInItsPause = loops.some(
    ({ verb, target }) => verb === 'refresh' && target === 'token',
  );
  const free = loops.some(({ target }) => target === 'name') ? 11 : 4;
  // Each turn of another loop restarts this one too, and ends its streak of short lives.
  return (loops.length === 1 ? 1 : 4) * (free + 12) + (isSetOffInItsPause ? OUTAGE / 1000 : 0);
}

test('no load that outdates itself or its token storms', { timeout: 0 }, async () => {
  const property = fc.asyncProperty(scenes, async ({ loops, tokenTakes }) => {
    let isRefused = true;
    const requests = loops.map(() => 0);

    function define(plan, at, token) {
      const load = kinds[plan.kind](async (lifetime) => {
        await token();
        requests[at]++;
        await sleep(plan.latency);
        if (!isRefused) return 'orders';
        const done = verbs[plan.verb]({ token, name: load, lifetime }[plan.target]);
        if (plan.awaitsIt) await done;
        if (plan.rest) await sleep(plan.rest);
        if (plan.ending === 'gives a fallback') return 'nothing';
        if (plan.ending === 'throws if aborted') lifetime.signal.throwIfAborted();
        throw refused;
      });
      const service = rcDep(() => ({ orders: load() }));
      const page = rcDep(async () => await load());
      return {
        load,
        read: { service: () => service().orders, 'async dep': page }[plan.reader] ?? load,
      };
    }
    function build() {
      const token = lazyDep(() => (tokenTakes ? sleep(tokenTakes) : 'token'));
      return { token, all: loops.map((plan, at) => define(plan, at, token)) };
    }

    await inApp(build, async ({ registry, follow, deps: { token, all } }) => {
      const readers = all.map(({ read }, at) => {
        if (loops[at].reader !== 'create') return follow(read);
        const reader = {};
        registry.create(() => void (reader.value = read().catch((error) => error)));
        return reader;
      });
      await pass(OUTAGE);
      expect(Math.max(...requests), 'requests').toBeLessThanOrEqual(mostRequests(loops));

      const [{ verb, ending, target, rest, latency }] = loops;
      // One that is slower to fail than the next three are to begin has no record to go by.
      const isKnownToFail =
        ending === 'throws' ? rest < 3 * latency : target !== 'name' && rest < latency;
      if (
        loops.length === 1 &&
        verb === 'invalidate' &&
        ending !== 'gives a fallback' &&
        isKnownToFail
      ) {
        expect(requests[0], 'requests until its rejection stands').toBeLessThanOrEqual(5);
        expect(await readers[0].value).toBeInstanceOf(Error);
      }

      isRefused = false;
      await pass(31_000);
      invalidate(token);
      for (const [at, { load }] of all.entries()) if (loops[at].kind !== 'newDep') invalidate(load);
      await pass(31_000);
      for (const [at, { value }] of readers.entries()) {
        // A newDep that has failed can't be named, and holds no token any more.
        const hasGivenUp = loops[at].kind === 'newDep' && (await value) instanceof Error;
        if (!hasGivenUp) expect(await value).toBe('orders');
      }
    });
  });
  await fc.assert(property, fewerRuns);
});
