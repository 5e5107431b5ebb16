import { useInjectedCallback } from '@ninelives/react';
import * as React from 'react';
import { describe, expect, test, vi } from 'vitest';
import { Chat, defer, roomOf } from './support/chat.js';
import { inEveryMode, run, setup } from './support/harness.js';
import { Loading, Room, Wait } from './support/screens.js';

function Caller({ method, into }) {
  const call = useInjectedCallback(Chat, method);
  React.useLayoutEffect(() => void (into[method] = call));
}

async function signedIn() {
  const app = setup({ keepAlive: Infinity });
  const seen = vi.fn();
  const page = (screen) => (
    <Loading>
      <Caller method="upload" into={app} />
      <Caller method="run" into={app} />
      {screen}
    </Loading>
  );
  await app.render(page(<Room id="a" seen={seen} />));
  return Object.assign(app, { page, seen });
}

inEveryMode(() => {
  describe('what is evicted is not built again, and ends with its screens, which leave', () => {
    const orders = {
      before: async ({ render, page, evict }) => {
        await render(page());
        await run(() => evict('room a'));
      },
      after: async ({ render, page, evict, seen, ledger }) => {
        seen.mockClear();
        await run(() => evict('room a'));
        expect([seen.mock.calls, ledger.alive()]).toEqual([[], roomOf('a')]);
        await render(page());
      },
      'in a transition that waits': async ({ transition, page, evict, text }) => {
        const gate = defer();
        await transition(page(<Wait on={gate} />));
        await run(() => evict('room a'));
        expect(text()).toBe('model a');
        await run(gate.resolve);
      },
    };

    test.each(Object.entries(orders))('%s', async (_, signOut) => {
      const app = await signedIn();
      void app.upload('a');
      await signOut(app);
      expect([app.ledger.alive(), app.ledger.built('repo a')]).toEqual([[], 1]);
    });
  });

  describe('a running call', () => {
    test('lets go at once, and its promise settles as its method does', async () => {
      const { upload, uploads, evict, render, page } = await signedIn();
      const [own, other] = [upload('a'), upload('b')];
      evict('room a');
      expect(uploads.map(({ lifetime }) => lifetime.ended)).toEqual([true, false]);
      for (const each of uploads) each.resolve('sent');
      expect(await Promise.all([own, other])).toEqual(['sent', 'sent']);
      await render(page());
      evict('room b');
    });

    test('that evicts what it holds may go on reading until its method returns', async () => {
      const app = await signedIn();
      await app.render(app.page());
      const result = app.run((chat) => {
        chat.repo('a');
        app.evict('room a');
        return chat.upload('a');
      });
      expect([app.uploads[0].lifetime.ended, app.ledger.alive()]).toEqual([true, []]);
      app.uploads[0].resolve('sent');
      expect(await result).toBe('sent');
    });

    test('that begins while the screens are leaving lets go when they have left', async () => {
      const { upload, uploads, evict, render, page, ledger } = await signedIn();
      evict('room a');
      void upload('a');
      expect(uploads[0].lifetime.ended).toBe(false);
      await render(page());
      expect([uploads[0].lifetime.ended, ledger.alive()]).toEqual([true, []]);
    });
  });
});
