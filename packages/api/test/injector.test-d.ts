import { Injector, type Lifetime, type OwnedLifetime } from '@ninelives/api';
import { expectTypeOf, test } from 'vitest';

interface ChatDelegate {
  unread(room: string): number;
}
const Chat = new Injector<ChatDelegate>('chat');
declare const lifetime: Lifetime;

test('injectWith infers the delegate, the lifetime and the result', () => {
  const selected = Chat.injectWith(lifetime, (chat, own) => ({ chat, own }));
  expectTypeOf(selected).toEqualTypeOf<{ chat: ChatDelegate; own: Lifetime }>();
});

test('a selector is checked against the delegate', () => {
  // @ts-expect-error: no such method
  Chat.injectWith(lifetime, (chat) => chat.read('a'));
  // @ts-expect-error: the room is a string
  Chat.injectWith(lifetime, (chat) => chat.unread(1));
});

test('a fallback must be a whole delegate, and can stand in for the annotation', () => {
  // @ts-expect-error: unread is missing
  new Injector<ChatDelegate>('chat', { fallback: () => ({}) });
  expectTypeOf(new Injector('log', { fallback: () => console })).toEqualTypeOf<Injector<Console>>();
});

test('injectors of different delegates do not mix', () => {
  expectTypeOf(Chat).not.toExtend<Injector<{ send(): void }>>();
});

test('only whoever opened a lifetime may end it', () => {
  expectTypeOf(lifetime).not.toHaveProperty('dispose');
  expectTypeOf(lifetime.open()).toEqualTypeOf<OwnedLifetime>();
  expectTypeOf<OwnedLifetime>().toExtend<Lifetime & Disposable & AsyncDisposable>();
  expectTypeOf(lifetime.run(() => 1)).toEqualTypeOf<number>();
});
