// Random screens over one exclusive name, checked against a ledger of what is open.
import { evict, exclusive, invalidate, keyedDep, lazyDep, newDep } from '@ninelives/core';
import { rcDep, refresh } from '@ninelives/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fewerRuns } from './settings.js';
import { inApp, pass, sleep } from './small-app.js';

const step = (type, fields = {}) => fc.record({ type: fc.constant(type), ...fields });
const id = fc.constantFrom('a', 'b', 'c');
const time = fc.constantFrom(0, 0, 10, 700, 6000);

const scenes = fc.record({
  keepAlive: fc.constantFrom(0, 500, Infinity),
  opensIn: fc.constantFrom(0, 10, 700),
  closesIn: time,
  cleansUpIn: time,
  steps: fc.array(
    fc.oneof(
      step('mount', { id, via: fc.constantFrom('camera', 'camera', 'own', 'preview', 'chosen') }),
      step('leave', { screen: fc.nat() }),
      step('outdate', { verb: fc.constantFrom('invalidate', 'refresh', 'evict'), id }),
      step('choose', { id }),
      step('wait', { time }),
    ),
    { maxLength: 20, size: 'max' },
  ),
});

test('instances of one name never overlap, and no read hangs', { timeout: 0 }, async () => {
  const property = fc.asyncProperty(
    scenes,
    async ({ keepAlive, opensIn, closesIn, cleansUpIn, steps }) => {
      const faults = [];
      /** The one that has begun to open, and has not finished closing. */
      let present;
      let chosen = 'a';
      /** The numbers of the factories that have been called, and of the last that was made. */
      let [asked, made] = [0, 0];
      /** For how long the name has been taken by one that was not closing, in all and as of then. */
      let [taken, takenSince] = [0, undefined];
      const timeTaken = () =>
        taken + (takenSince === undefined ? 0 : performance.now() - takenSince);
      const noteClosing = () => ([taken, takenSince] = [timeTaken(), undefined]);

      const factory = (id) => async (lifetime) => {
        const [number, takenBefore] = [++asked, timeTaken()];
        async function open({ onDispose }) {
          if (present) faults.push(`${id} was opened beside ${present}`);
          if (number < made) faults.push(`${id} lost its place`);
          if (lifetime.ended) faults.push(`${id} was made after its end`);
          [present, made, takenSince] = [id, number, performance.now()];
          onDispose(async () => {
            if (cleansUpIn) await sleep(cleansUpIn);
            present = undefined;
          });
          if (opensIn) await sleep(opensIn);
          return id;
        }
        return exclusive(
          'camera',
          open,
        )(lifetime).catch((error) => {
          const waited = timeTaken() - takenBefore;
          if (error.code === 'BUSY' && waited !== 5000)
            faults.push(`${id} was BUSY after ${waited}`);
          throw error;
        });
      };
      const dispose = () => (noteClosing(), closesIn ? sleep(closesIn) : undefined);

      function build() {
        const settings = lazyDep(() => chosen);
        const camera = keyedDep((id) => rcDep(factory(id), { keepAlive, dispose }));
        return {
          settings,
          camera,
          own: keyedDep((id) => newDep(factory(id), { dispose })),
          preview: keyedDep((id) => rcDep(async () => await camera(id), { keepAlive })),
          chosen: rcDep(async () => await camera(settings())),
        };
      }

      await inApp(build, async ({ follow, deps, reported }) => {
        const screens = [];
        for (const { type, id, via, screen, verb, time } of steps) {
          if (type === 'mount') screens.push(follow(() => deps[via](id)));
          if (type === 'leave') void screens.splice(screen % screens.length, 1)[0]?.leave();
          if (type === 'outdate') void { invalidate, refresh, evict }[verb](deps.camera, id);
          if (type === 'choose') void ((chosen = id), refresh(deps.settings));
          await pass(time ?? 0);
        }

        const outcomes = screens.map(() => 'hangs');
        await pass(300_000);
        screens.forEach(({ value }, at) => value.then((it) => (outcomes[at] = it.code ?? 'ready')));
        await pass(0);
        expect(outcomes.filter((it) => it !== 'ready' && it !== 'BUSY')).toEqual([]);

        // With all of them gone, nothing keeps the name from one more.
        for (const { leave } of screens) void leave();
        const last = follow(() => deps.own('last'));
        await pass(60_000);
        expect([await last.value, faults]).toEqual(['last', []]);
        expect(reported.filter(({ code }) => code !== 'BUSY' && code !== 'OVERDUE')).toEqual([]);
      });
    },
  );
  await fc.assert(property, fewerRuns);
});
