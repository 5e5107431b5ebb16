// What docs/testing.md and docs/typescript.md say will and will not compile.
import type { Injector, Registry } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry } from '@ninelives/core';
import { useInjected } from '@ninelives/react';
import { expectTypeOf, test } from 'vitest';
import { fake } from './fake.js';

declare const Settings: Injector<{
  title(): string;
  get<T>(name: string, fallback: T): T;
  find(name: string): string;
  find(index: number): number;
}>;

test('a fake may leave methods out, and is checked for those that it has', () => {
  fake(Settings, { title: () => 'Settings' });
  // @ts-expect-error The result is of the wrong type.
  fake(Settings, { title: () => 1 });
  // @ts-expect-error The method is misspelt.
  fake(Settings, { tilte: () => 'Settings' });
});

declare class Room {
  private socket: WebSocket;
  title: string;
  owner: { name: string; age: number };
  leave(): void;
}
declare const Chat: Injector<{
  room(id: string): Room;
  rooms(): Promise<Room[]>;
  send(text: string): Promise<void>;
  raw(): unknown;
}>;

test('a fake may give a part of a class, with no cast', () => {
  fake(Chat, { room: (id) => ({ title: id, owner: { name: 'Ann' }, leave() {} }) });
  fake(Chat, { rooms: async () => [{ title: 'a' }], send: async () => {}, raw: () => 1 });
  // @ts-expect-error The member is misspelt.
  fake(Chat, { room: () => ({ tilte: 'a' }) });
  // @ts-expect-error The member is of the wrong type.
  fake(Chat, { rooms: async () => [{ title: 1 }] });
  // @ts-expect-error The result must be a promise.
  fake(Chat, { rooms: () => [] });
});

test('a generic or overloaded method keeps its types only in the select form', () => {
  expectTypeOf(useInjected(Settings, 'get', 'size', 50)).toBeUnknown();
  expectTypeOf(useInjected(Settings, (all) => all.get('size', 50), [])).toBeNumber();
  // @ts-expect-error Only the last overload is seen.
  useInjected(Settings, 'find', 'size');
  expectTypeOf(useInjected(Settings, (all) => all.find('size'), [])).toBeString();
});

test('the bare DependencyRegistry type is one with no provider', () => {
  class AppProvider extends ComponentProvider {}
  const registry = new DependencyRegistry(new AppProvider());
  expectTypeOf(registry).toExtend<Registry>();
  expectTypeOf(registry).toExtend<DependencyRegistry<unknown>>();
  expectTypeOf(registry).not.toExtend<DependencyRegistry>();
});
