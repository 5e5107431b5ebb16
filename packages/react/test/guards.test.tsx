import { Injector } from '@ninelives/api';
import { RegistryProvider, useInjected, useSuspenseInjected } from '@ninelives/react';
import { describe, expect, test } from 'vitest';
import { Chat } from './support/chat.js';
import { errorOf, naming } from './support/errors.js';
import { inEveryMode, isProduction, run, setup } from './support/harness.js';
import { Boundary, caught } from './support/screens.js';

inEveryMode(() => {
  describe.each([
    ['useInjected', useInjected],
    ['useSuspenseInjected', useSuspenseInjected],
  ])('%s', (_, useHook) => {
    test.each(['rom', undefined, Symbol('room')])('names the missing method %o', async (method) => {
      const error = await errorOf(() => useHook(Chat, method));
      expect(error).toMatchObject({ code: 'BAD_ARGUMENT' });
      expect(error.message).toContain(`chat.${String(method)}`);
    });

    test.each([{ size: 3 }, undefined])('finds no method in the delegate %o', async (delegate) => {
      const Odd = new Injector('odd', { fallback: () => delegate });
      const error = await errorOf(() => useHook(Odd, 'size'));
      expect(error).toMatchObject(naming('BAD_ARGUMENT', 'odd.size'));
    });
  });

  test.each([undefined, null, 'a', {}])('a select function refuses %o as deps', async (deps) => {
    const error = await errorOf(() => useInjected(Chat, (chat) => chat.room('a'), deps));
    expect(error).toMatchObject(naming('BAD_ARGUMENT', 'deps'));
  });

  test('a message has its code and subject, and only in development a hint', async () => {
    const [first, ...hint] = (await errorOf(() => useInjected(Chat, 'rom'))).message.split('\n');
    expect([first, hint.length > 0]).toEqual(['BAD_ARGUMENT: chat.rom', !isProduction]);
  });

  test.each([undefined, null, {}, Chat])(
    'RegistryProvider refuses %o as registry',
    async (registry) => {
      const { root } = setup();
      await run(() =>
        root.render(<Boundary children={<RegistryProvider registry={registry} />} />),
      );
      expect(caught).toMatchObject([naming('BAD_ARGUMENT', 'registry')]);
    },
  );
});
