import type { Injector, Registry } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry } from '@ninelives/core';
import { createHarness, fake, type Fake } from '@ninelives/testing';
import { render, renderHook } from '@testing-library/react';
import { expectTypeOf, test, vi } from 'vitest';

declare class Room {
  private socket: WebSocket;
  title: string;
  owner: { name: string; age: number };
  members: Map<string, Date>;
  ready: Promise<{ at: number; by: string }>;
  leave(): void;
}

declare const Chat: Injector<{
  room(id: string): Room;
  find(id: string): Room | undefined;
  rooms(): Promise<Room[]>;
  send(text: string): Promise<void>;
  setting<T>(name: string, fallback: T): T;
  raw(): unknown;
}>;
declare const room: Room;

test('a fake may leave methods out, and is checked for those that it has', () => {
  expectTypeOf(fake(Chat, {})).toEqualTypeOf<Fake>();
  fake(Chat, { room: (id) => (expectTypeOf(id).toBeString(), room) });
  fake(Chat, { send: vi.fn(), find: () => undefined, setting: (_, fallback) => fallback });
  fake(Chat, { send: async () => {}, raw: () => null });
  // @ts-expect-error The method is misspelt.
  fake(Chat, { rom: () => room });
  // @ts-expect-error The result is of the wrong type.
  fake(Chat, { room: () => 1 });
  // @ts-expect-error The result must be a promise.
  fake(Chat, { rooms: () => [] });
  // @ts-expect-error It takes the methods, and no function that makes them.
  fake(Chat, () => ({ room: () => room }));
});

test('a fake may give a part of a class, with no cast', () => {
  fake(Chat, { room: (id) => ({ title: id, owner: { name: 'Ann' }, leave() {} }) });
  fake(Chat, { room: () => ({ members: new Map(), ready: Promise.resolve({ at: 1 }) }) });
  fake(Chat, { rooms: async () => [{ title: 'a' }, room] });
  // @ts-expect-error The member is misspelt.
  fake(Chat, { room: () => ({ tilte: 'a' }) });
  // @ts-expect-error The member is of the wrong type.
  fake(Chat, { rooms: async () => [{ title: 1 }] });
});

test("a harness takes a registry with any provider, and fits Testing Library's options", async () => {
  class AppProvider extends ComponentProvider {
    readonly app = this.componentWrapper(() => ({}));
  }
  const registry = new DependencyRegistry(new AppProvider());
  await using harness = createHarness({ registry, fakes: [fake(Chat, {})] });
  expectTypeOf(harness.registry).toEqualTypeOf<Registry>();
  render(null, { wrapper: harness.wrapper });
  renderHook(() => {}, { wrapper: harness.wrapper });
  // @ts-expect-error An injector is no fake.
  createHarness({ fakes: [Chat] });
});
