import { Injector, Scope } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, evict, lazyDep } from '@ninelives/core';
import { inspect } from '@ninelives/core/inspect';
import { ScopeProvider, useInjected, useInjectedCallback } from '@ninelives/react';
import type { ReactNode } from 'react';
import { createMemoryRouter, RouterProvider } from 'react-router';
import { describe, expect, test } from 'vitest';
import { createBackend, mountApp, until } from './support.js';

const { requests, request, requestAt } = createBackend();
const putPart = (userId: string, part: string, signal: AbortSignal) =>
  request(`${part} as ${userId}`, signal);
const log: string[] = [];

function openInbox(userId: string) {
  log.push(`open ${userId}`);
  return { userId, [Symbol.dispose]: () => void log.push(`close ${userId}`) };
}

const UserScope = new Scope<string>('user');
const SessionInjector = new Injector<{ signOut(userId: string): void }>('session');
const FilesInjector = new Injector<{
  inbox(): { userId: string };
  uploader(): unknown;
  upload(parts: string[]): Promise<void>;
}>('files');

class AppProvider extends ComponentProvider {
  readonly user = this.componentWrapper(
    (userId: string) => ({
      inbox: lazyDep(() => openInbox(userId), { eager: true }),
      uploader: lazyDep(({ signal }) => ({
        async upload(parts: string[]) {
          for (const part of parts) await putPart(userId, part, signal);
        },
      })),
    }),
    { keepAlive: Infinity },
  );
}

function Files() {
  const { userId } = useInjected(FilesInjector, 'inbox');
  const upload = useInjectedCallback(FilesInjector, 'upload');
  const onClick = () => upload(['one', 'two', 'three']).catch(({ name }) => log.push(name));
  return <button onClick={onClick}>Upload as {userId}</button>;
}

function Progress() {
  useInjected(FilesInjector, 'uploader');
  return null;
}

function SignOutButton() {
  const signOut = useInjectedCallback(SessionInjector, 'signOut');
  return <button onClick={() => signOut('a')}>Sign out</button>;
}

/** Leaves an upload at its second part. */
async function startUpload(eager: boolean, beside?: ReactNode) {
  log.length = requests.length = 0;
  const registry = new DependencyRegistry(new AppProvider());
  registry.register(SessionInjector, (provider) => ({
    signOut: (userId) => evict(provider.user, userId),
  }));
  registry.register(
    FilesInjector,
    (provider, { key }) => {
      const { inbox, uploader } = provider.user(key);
      return { inbox, uploader, upload: (parts) => uploader().upload(parts) };
    },
    { scope: UserScope, eager },
  );

  const signedIn = (
    <ScopeProvider scope={UserScope} value="a">
      <Files />
      {beside}
    </ScopeProvider>
  );
  const signInPage = createBackend();
  const router = createMemoryRouter([
    { path: '/', element: signedIn },
    { path: '/sign-in', loader: () => signInPage.request('page'), element: <p>signed out</p> },
  ]);
  const { lines, click } = mountApp(
    registry,
    <>
      <SignOutButton />
      <RouterProvider router={router} />
    </>,
  );
  const expectPage = (text: string) => until(() => expect(lines()).toEqual(['Sign out', text]));
  await expectPage('Upload as a');
  click(1);
  (await requestAt(0)).answer('stored');
  await requestAt(1);

  const steps = {
    evict: () => click(0),
    navigate: () => void router.navigate('/sign-in'),
    async arrive() {
      (await signInPage.requestAt(0)).answer('loaded');
      await expectPage('signed out');
    },
  };
  const components = () => inspect(registry).nodes.filter(({ kind }) => kind === 'component');
  return { steps, components };
}

describe.each([{ eager: false }, { eager: true }])('with eager: $eager', ({ eager }) => {
  test.each([
    ['evict', 'navigate', 'arrive'],
    ['navigate', 'evict', 'arrive'],
    ['navigate', 'arrive', 'evict'],
  ] as const)('%s, %s, %s: the upload stops, and the user ends for good', async (...order) => {
    const { steps, components } = await startUpload(eager);
    for (const step of order) {
      await steps[step]();
      expect(requests[1]!.signal!.aborted).toBe(order.indexOf(step) >= order.indexOf('evict'));
    }

    await until(() => expect(components()).toEqual([]));
    await until(() => expect([...log].sort()).toEqual(['AbortError', 'close a', 'open a']));
    expect(requests.map(({ what }) => what)).toEqual(['one as a', 'two as a']);
  });
});

test('a screen that has the uploader itself keeps it until that screen leaves', async () => {
  const { steps } = await startUpload(false, <Progress />);
  const { signal } = requests[1]!;
  steps.evict();
  steps.navigate();
  expect(signal!.aborted).toBe(false);

  await steps.arrive();
  await until(() => expect(signal!.aborted).toBe(true));
  expect(requests).toHaveLength(2);
});
