import { Injector, Scope } from '@ninelives/api';
import { currentLifetime, exclusive, keyedDep, lazyDep, override } from '@ninelives/core';
import { afterEach, expect, test, vi } from 'vitest';
import { component, registry, screen, thrownBy } from './harness.js';

afterEach(() => void vi.unstubAllEnvs());

const Chat = new Injector('chat');
const injectChat = () => Chat.injectWith(registry.open(), () => {});
const recurse = (next: (key: unknown) => unknown) => () => {
  const room = component('room', (key: unknown): unknown => room(next(key)));
  screen(() => room(0));
};

test.each<[string, string, () => unknown]>([
  ['NOT_REGISTERED', 'registry.register', injectChat],
  ['NOT_LOADED', 'registry.load', () => (registry.registerLazy(Chat, vi.fn()), injectChat())],
  ['DUPLICATE', 'new registry', () => registry.register(Chat, vi.fn()).register(Chat, vi.fn())],
  ['NO_LIFETIME', 'lifetime.run', currentLifetime],
  ['NO_COMPONENT', 'componentWrapper', () => lazyDep(vi.fn())],
  ['ENDED', 'lifetime.ended', () => (registry.dispose(), registry.open())],
  ['CYCLE', 'wire', recurse((key) => key)],
  [
    'NO_SCOPE',
    'ScopeProvider',
    () => (registry.register(Chat, vi.fn(), { scope: new Scope('a') }), injectChat()),
  ],
  ['BAD_KEY', 'private scope', () => new Scope<unknown>('a').open(registry, undefined)],
  ['TOO_DEEP', 'recursion', recurse((key) => Number(key) + 1)],
  ['BAD_KEY', 'key option', recurse((key) => [key])],
  ['BAD_ARGUMENT', 'circular import', () => registry.register(undefined as never, vi.fn())],
  [
    'TOO_LATE',
    'before the component',
    () => {
      const app = component('app', () => ({}));
      screen(() => app());
      override(app, {});
    },
  ],
])('in development, %s suggests a fix that mentions "%s"', (code, fix, work) => {
  const error = thrownBy(work);
  expect(error.code).toBe(code);
  expect(error.message.split('\n')[1]).toContain(fix);
});

test('in production, a message has the facts alone', () => {
  vi.stubEnv('NODE_ENV', 'production');
  expect(thrownBy(currentLifetime).message).toMatch(/^NO_LIFETIME.*$/);
});

test('a browser with no bundler, and so no process, still gets the error', () => {
  vi.stubGlobal('process', undefined);
  const error = thrownBy(currentLifetime);
  vi.unstubAllGlobals();
  expect(error.message).toMatch(/^NO_LIFETIME.*$/);
});

test('in development, a scope that is a key goes by its public name', () => {
  const Wizard = new Scope('wizard');
  registry.register(Chat, (_, scope) => scope, { scope: Wizard });
  expect(Chat.injectWith(Wizard.open(registry), registry.keyOf)).toBe('OpenScope#1');
});

test('BUSY names who has the name, its holders and the fix', async () => {
  vi.useFakeTimers();
  const app = component('app', () => ({
    camera: keyedDep((id) => lazyDep(exclusive('camera', () => id))),
  }));
  void registry.open('preview').run(() => app().camera('front'));
  const busy = screen(() => app().camera('back')).value.catch(({ message }) => message);
  await vi.advanceTimersByTimeAsync(5000);
  expect(await busy).toMatch(
    /app.camera\("front"\) has as long as its component lasts, held by .*preview[^]*useInjectedState/,
  );
});
