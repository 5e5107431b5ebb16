import { Injector } from '@ninelives/api';
import {
  ComponentProvider,
  construct,
  DependencyRegistry,
  InjectionError,
  keyedDep,
  lazyDep,
  newDep,
  override,
  rcDep,
  withAspect,
} from '@ninelives/core';
import { expect, test } from 'vitest';
import { component, registry, screen, thrownBy } from './harness.js';

const Chat = new Injector<unknown>('chat');
const wrong = 42 as never;
const missing = undefined as never;
const noop = () => {};
const inBuilder = (build: () => unknown) => () => screen(() => component('app', build)());
const app = () => component('app', () => ({ dep: lazyDep(noop) }));

test.each<[string, () => unknown]>([
  ['fallback', () => new Injector('log', { fallback: wrong }).injectWith(registry.open(), noop)],
  ['make', () => registry.register(Chat, wrong)],
  ['load', () => registry.registerLazy(Chat, wrong)],
  ['select', () => registry.create(wrong)],
  ['select', () => Chat.injectWith(registry.open(), wrong)],
  ['name', () => registry.open(wrong)],
  ['signal', () => registry.open('name', { signal: new AbortController() as never })],
  ['cleanup', () => registry.open().onDispose(wrong)],
  ['work', () => registry.open().run(wrong)],
  ['parent', () => new DependencyRegistry(undefined, { parent: {} as never })],
  ['onError', () => new DependencyRegistry(undefined, { onError: wrong })],
  ['provider', () => new DependencyRegistry(ComponentProvider)],
  ['builder', () => component('app', missing)],
  ['key', () => component('app', noop, { key: wrong })],
  ['keepAlive', () => component('app', noop, { keepAlive: -1 })],
  ['keepAlive', () => component('app', noop, { keepAlive: NaN })],
  ['keepAlive', () => component('app', noop, { keepAlive: '100' })],
  ['maxIdle', () => component('app', noop, { maxIdle: -1 })],
  ['maxIdle', () => component('app', noop, { maxIdle: NaN })],
  ['factory', inBuilder(() => newDep(missing))],
  ['factory', inBuilder(() => lazyDep(wrong))],
  ['factory', inBuilder(() => rcDep(wrong))],
  ['dispose', inBuilder(() => newDep(noop, { dispose: true as never }))],
  ['wire', inBuilder(() => lazyDep(noop, { wire: wrong }))],
  ['init', inBuilder(() => rcDep(noop, { init: wrong }))],
  ['keepAlive', inBuilder(() => rcDep(noop, { keepAlive: -1 }))],
  ['define', inBuilder(() => keyedDep(wrong))],
  ['a dep', inBuilder(() => keyedDep(() => noop)(1))],
  ['class', () => construct(missing)],
  ['wrapper', () => override(missing, {})],
  ['wrapper', () => override(noop, {})],
  ['replacements', () => override(app(), missing)],
  ['dep', () => override(app(), { dep: wrong })],
  ['target', () => withAspect(wrong, {})],
  ['target', () => withAspect(null as never, {})],
  ['hooks', () => withAspect({}, missing)],
  ['before', () => withAspect({}, { before: wrong })],
  ['afterSuccess', () => withAspect({}, { afterSuccess: wrong })],
  ['afterError', () => withAspect({}, { afterError: wrong })],
  ['after', () => withAspect({}, { after: wrong })],
])('a wrong argument is BAD_ARGUMENT, and named: %s (%#)', (expected, work) => {
  const error = thrownBy(work);
  expect(error).toBeInstanceOf(InjectionError);
  expect(error.code).toBe('BAD_ARGUMENT');
  expect(error.message.split('\n')[0]).toContain(expected);
});
