// Random graphs of deps over one that is refreshed. None is built from one new part and one old.
import { lazyDep, rcDep, refresh } from '@ninelives/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fewerRuns } from './settings.js';
import { inApp, pass, sleep } from './small-app.js';

/** Each reads some of those before it. One that takes no time is sync, and passes on what it read. */
const plan = fc.record({
  reads: fc.array(fc.nat(), { minLength: 1, maxLength: 3 }),
  takes: fc.constantFrom(undefined, 1, 20, 300, 2500),
  isLazy: fc.boolean(),
});

test('a refresh loads each async dep once, after those that it read', { timeout: 0 }, async () => {
  const property = fc.asyncProperty(
    fc.array(plan, { minLength: 2, maxLength: 8 }),
    async (plans) => {
      let version = 1;
      const requests = [];
      function build() {
        const all = [lazyDep(async () => [version])];
        for (const [at, { reads, takes, isLazy }] of plans.entries()) {
          const parts = reads.map((read) => all[read % all.length]);
          async function load() {
            const versions = await versionsIn(parts.map((part) => part()));
            requests.push(`${at}: ${versions}`);
            return sleep(takes).then(() => versions);
          }
          all.push((isLazy ? lazyDep : rcDep)(takes ? load : () => parts.map((part) => part())));
        }
        return all;
      }

      await inApp(build, async ({ follow, deps }) => {
        const screens = deps.map(follow);
        await pass(30_000);
        requests.length = 0;
        version = 2;
        const shown = refresh(deps[0]).then(() => screens.map(({ value }) => value));
        await pass(30_000);
        const loads = plans.flatMap(({ takes }, at) => (takes ? `${at}: 2` : []));
        expect(requests.sort()).toEqual(loads);
        expect(await versionsIn(await shown), 'when the promise is fulfilled').toEqual([2]);
      });
    },
  );
  await fc.assert(property, fewerRuns);
});

/** The distinct numbers in a tree of lists and promises. */
async function versionsIn(tree) {
  const value = await tree;
  if (!Array.isArray(value)) return [value];
  return [...new Set((await Promise.all(value.map(versionsIn))).flat())];
}
