import { RegistryProvider, ScopeProvider, useInjected } from '@ninelives/react';
import { expect, test } from 'vitest';
import { Chat } from './support/chat.js';
import { onRealScheduler, run, setup } from './support/harness.js';
import { Boundary, caught, Room } from './support/screens.js';

const NoDeps = () => void useInjected(Chat, (chat) => chat.note());

onRealScheduler(() => {
  test.each([
    ['a missing provider', () => <Room id="a" />, /<RegistryProvider registry=\{registry\}> above/],
    ['a missing registry', () => <RegistryProvider />, /DependencyRegistry/],
    [
      'a short abandonAfter',
      ({ registry }) => <RegistryProvider registry={registry} abandonAfter={1} />,
      /500/,
    ],
    ['a missing injector', ({ provide }) => provide(<Room injector={null} />), /circular import/],
    ['a missing method', ({ provide }) => provide(<Room method="rom" />), /method of the delegate/],
    ['a missing scope', ({ provide }) => provide(<ScopeProvider />), /Scope.*circular import/],
    ['missing deps', ({ provide }) => provide(<NoDeps />), /array/],
  ])('the error for %s says what to do', async (_, screen, hint) => {
    const app = setup();
    await run(() => app.root.render(<Boundary>{screen(app)}</Boundary>));
    expect(caught).toMatchObject([{ message: expect.stringMatching(hint) }]);
  });
});
