import * as React from 'react';
import { describe, expect, test } from 'vitest';
import { defer, roomOf } from './support/chat.js';
import {
  ABANDON_AFTER,
  inEveryMode,
  isReact19,
  pass,
  run,
  settle,
  setup,
  THROTTLE,
} from './support/harness.js';
import { History, Loading, Room, Wait } from './support/screens.js';

const activity = (mode, screen) => <React.Activity mode={mode}>{screen}</React.Activity>;

const fallback = (screen, gate) => (
  <Loading>
    {screen}
    {gate && <Wait on={gate} />}
  </Loading>
);

const hiders = [['a Suspense fallback', (hidden, screen) => fallback(screen, hidden && defer())]];
if (isReact19) {
  hiders.push(
    ['an Activity', (hidden, screen) => activity(hidden ? 'hidden' : 'visible', screen)],
    [
      'both',
      (hidden, screen) =>
        fallback(activity(hidden ? 'hidden' : 'visible', screen), hidden && defer()),
    ],
  );
}

inEveryMode(() => {
  describe.each([
    ['useInjected', Room],
    ['useSuspenseInjected', (props) => <History method="room" {...props} />],
  ])('a screen with %s', (_, Screen) => {
    describe.each(hiders)('hidden by %s', (_, wrap) => {
      async function hide() {
        const app = setup();
        const seen = new Set();
        const screen = (id) => <Screen id={id} seen={(room) => seen.add(room)} />;
        await app.render(wrap(false, screen('a')));
        app.calls.length = 0;
        await app.render(wrap(true, screen('a')));
        await pass(THROTTLE);
        expect(app.text()).not.toContain('model');
        return { ...app, seen, screen };
      }

      test('keeps its value, for however long', async () => {
        const { render, ledger, calls, text, seen, screen } = await hide();
        await pass(3 * ABANDON_AFTER);
        expect(ledger.alive()).toEqual(roomOf('a'));
        await render(wrap(false, screen('a')));
        expect(text()).toBe('model a');
        expect(seen.size).toBe(1);
        expect(calls).toEqual([]);

        await render(null);
        expect(ledger.alive()).toEqual([]);
      });

      test('releases it when removed', async () => {
        const { render, ledger } = await hide();
        await render(null);
        expect(ledger.alive()).toEqual([]);
      });

      test('releases it with its root', async () => {
        const { root, ledger } = await hide();
        await run(() => root.unmount());
        expect(ledger.alive()).toEqual([]);
      });

      test('comes back with the value of the arguments that it got meanwhile', async () => {
        const { render, ledger, text, screen } = await hide();
        await render(wrap(true, screen('b')));
        await pass(2 * ABANDON_AFTER);
        await render(wrap(false, screen('b')));
        expect(text()).toBe('model b');
        expect(ledger.alive()).toEqual(roomOf('b'));
        expect(ledger.built('socket')).toBe(1);
      });
    });

    test('comes back from a fallback when the promise resolves', async () => {
      const { render, ledger, text } = setup();
      const gate = defer();
      await render(fallback(<Screen id="a" />));
      await render(fallback(<Screen id="b" />, gate));
      expect(ledger.alive()).toContain('model a');
      await settle(gate.resolve);
      expect(text()).toBe('model b');
      expect(ledger.alive()).toEqual(roomOf('b'));
    });

    test('in a fallback is released when the content comes', async () => {
      const { render, ledger } = setup();
      const gate = defer();
      await render(<React.Suspense fallback={<Screen id="a" />} children={<Wait on={gate} />} />);
      expect(ledger.alive()).toEqual(roomOf('a'));
      await settle(gate.resolve);
      expect(ledger.alive()).toEqual([]);
    });

    if (!isReact19) return;

    test('that an Activity renders ahead keeps its value until it is shown', async () => {
      const { render, ledger, calls, text } = setup();
      await render(activity('hidden', <Screen id="a" />));
      calls.length = 0;
      await pass(2 * ABANDON_AFTER);
      expect(ledger.alive()).toEqual(roomOf('a'));
      await render(activity('visible', <Screen id="a" />));
      expect(text()).toBe('model a');
      expect(calls).toEqual([]);
    });

    test('that an Activity never shows releases at each change and at removal', async () => {
      const { render, ledger } = setup();
      await render(activity('hidden', <Screen id="a" />));
      await render(activity('hidden', <Screen id="b" />));
      expect(ledger.alive()).toEqual(roomOf('b'));
      await render(activity('hidden', null));
      expect(ledger.alive()).toEqual([]);
    });

    test('keeps its value in an Activity that hides the provider too', async () => {
      const { root, provide, ledger, calls } = setup();
      const show = (mode) => run(() => root.render(activity(mode, provide(<Screen id="a" />))));
      await show('visible');
      calls.length = 0;
      await show('hidden');
      await pass(2 * ABANDON_AFTER);
      await show('visible');
      expect(calls).toEqual([]);
      expect(ledger.alive()).toEqual(roomOf('a'));
    });
  });
});
