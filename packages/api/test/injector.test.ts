import * as api from '@ninelives/api';
import { Injector } from '@ninelives/api';
import { DependencyRegistry } from '@ninelives/core';
import { expect, test, vi } from 'vitest';

const badArgument = (expected: string) =>
  expect.objectContaining({ code: 'BAD_ARGUMENT', message: expect.stringContaining(expected) });

test('the package exports Injector, Scope and withLifetime alone', () => {
  expect(Object.keys(api)).toEqual(['Injector', 'Scope', 'withLifetime']);
});

test('an injector has its name, and makes no fallback until one is needed', () => {
  const fallback = vi.fn();
  expect(new Injector('chat', { fallback }).name).toBe('chat');
  expect(fallback).not.toHaveBeenCalled();
});

test('injectWith calls select with the delegate and the lifetime, and gives its result', () => {
  const Chat = new Injector<object>('chat');
  const [delegate, result] = [{}, {}];
  const lifetime = new DependencyRegistry().register(Chat, () => delegate).open();
  const select = vi.fn((...args: unknown[]) => ({ args, result }));
  const selected = Chat.injectWith(lifetime, select);
  expect(selected.result).toBe(result);
  expect(selected.args.map((given, at) => given === [delegate, lifetime][at])).toEqual([
    true,
    true,
  ]);
});

test.each([undefined, '', 42, Symbol('chat')])('%o is no name', (name) => {
  expect(() => new Injector(name as never)).toThrow(badArgument('name'));
});

test.each([
  ['undefined', undefined],
  ['null', null],
  ['a plain object', {}],
  ['a registry', new DependencyRegistry()],
])('%s is no lifetime', (_, lifetime) => {
  const select = vi.fn();
  expect(() => new Injector('chat').injectWith(lifetime as never, select)).toThrow(
    badArgument('lifetime'),
  );
  expect(select).not.toHaveBeenCalled();
});
