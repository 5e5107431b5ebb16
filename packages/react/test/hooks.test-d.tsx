import { Injector, Scope, type Lifetime } from '@ninelives/api';
import { DependencyRegistry } from '@ninelives/core';
import {
  RegistryProvider,
  ScopeProvider,
  useInjected,
  useInjectedCallback,
  useInjectedState,
  useSuspenseInjected,
} from '@ninelives/react';
import { expectTypeOf, test } from 'vitest';

interface Room {
  readonly title: string;
}
declare const secret: unique symbol;

interface ChatDelegate {
  room(id: string): Room;
  find(id: string): Room | undefined;
  search: (query: { text: string; sort?: 'new' | 'old' }, limit?: number) => Room[];
  join(...ids: number[]): boolean;
  count(): number;
  history(id: string): Promise<string[]>;
  cached(): Room | PromiseLike<Room>;
  [secret](): Date;
  version: number;
  maybe?(): Room;
}
const Chat = new Injector<ChatDelegate>('chat');

test('useInjected gives the result of a method', () => {
  expectTypeOf(useInjected(Chat, 'room', 'a')).toEqualTypeOf<Room>();
  expectTypeOf(useInjected(Chat, 'find', 'a')).toEqualTypeOf<Room | undefined>();
  expectTypeOf(useInjected(Chat, 'search', { text: '', sort: 'new' })).toEqualTypeOf<Room[]>();
  expectTypeOf(useInjected(Chat, 'search', { text: '' }, 10)).toEqualTypeOf<Room[]>();
  expectTypeOf(useInjected(Chat, 'join', 1, 2, 3)).toEqualTypeOf<boolean>();
  expectTypeOf(useInjected(Chat, 'count')).toEqualTypeOf<number>();
  expectTypeOf(useInjected(Chat, secret)).toEqualTypeOf<Date>();
  expectTypeOf(useInjected(Chat, 'history', 'a')).toEqualTypeOf<Promise<string[]>>();
});

test('the status of useInjectedState tells whether there is a value', () => {
  const state = useInjectedState(Chat, 'history', 'a');
  expectTypeOf(state.value).toEqualTypeOf<string[] | undefined>();
  expectTypeOf(state.retry).toEqualTypeOf<() => void>();
  if (state.status === 'ready') expectTypeOf(state.error).toEqualTypeOf<undefined>();
  if (state.status === 'refreshing') expectTypeOf(state.value).toEqualTypeOf<string[]>();
  if (state.status === 'failed') expectTypeOf(state.value).toEqualTypeOf<undefined>();
  // @ts-expect-error No such method.
  useInjectedState(Chat, 'rom', 'a');
  // @ts-expect-error A wrong argument.
  useInjectedState(Chat, 'room', 1);
});

test('useInjected refuses a wrong method', () => {
  // @ts-expect-error No such method.
  useInjected(Chat, 'rom', 'a');
  // @ts-expect-error Not a method.
  useInjected(Chat, 'version');
  // @ts-expect-error The delegate may lack it.
  useInjected(Chat, 'maybe');
  // @ts-expect-error Not an injector.
  useInjected('chat', 'room', 'a');
});

test('useInjected refuses wrong arguments', () => {
  // @ts-expect-error Missing.
  useInjected(Chat, 'room');
  // @ts-expect-error Of the wrong type.
  useInjected(Chat, 'room', 1);
  // @ts-expect-error Possibly undefined.
  useInjected(Chat, 'room', 'a' as string | undefined);
  // @ts-expect-error One too many.
  useInjected(Chat, 'room', 'a', 'b');
  // @ts-expect-error A misspelt property.
  useInjected(Chat, 'search', { text: '', srot: 'new' });
});

test('a select function is typed by its injector, and needs deps', () => {
  const selected = useInjected(
    Chat,
    (chat, lifetime) => {
      expectTypeOf(chat).toEqualTypeOf<ChatDelegate>();
      expectTypeOf(lifetime).toEqualTypeOf<Lifetime>();
      return { room: chat.room('a'), version: chat.version };
    },
    ['a'] as const,
  );
  expectTypeOf(selected).toEqualTypeOf<{ room: Room; version: number }>();

  // @ts-expect-error No deps.
  useInjected(Chat, (chat: ChatDelegate) => chat.count());
  // @ts-expect-error Deps that are no array.
  useInjected(Chat, (chat: ChatDelegate) => chat.room('a'), 'a');
  // @ts-expect-error Another delegate.
  useInjected(Chat, (other: { plan(): string }) => other.plan(), []);
});

test('useSuspenseInjected gives the awaited result', () => {
  expectTypeOf(useSuspenseInjected(Chat, 'history', 'a')).toEqualTypeOf<string[]>();
  expectTypeOf(useSuspenseInjected(Chat, 'cached')).toEqualTypeOf<Room>();
  expectTypeOf(useSuspenseInjected(Chat, 'find', 'a')).toEqualTypeOf<Room | undefined>();
});

test('useSuspenseInjected refuses a wrong method, wrong arguments and a select function', () => {
  // @ts-expect-error No such method.
  useSuspenseInjected(Chat, 'story', 'a');
  // @ts-expect-error Not a method.
  useSuspenseInjected(Chat, 'version');
  // @ts-expect-error Missing.
  useSuspenseInjected(Chat, 'history');
  // @ts-expect-error Of the wrong type.
  useSuspenseInjected(Chat, 'history', 1);
  // @ts-expect-error Retries could not recognise it.
  useSuspenseInjected(Chat, (chat: ChatDelegate) => chat.history('a'), []);
});

test('a class may serve as the type of a delegate', () => {
  class Billing {
    plan(): string {
      return this.lookUp();
    }
    private lookUp() {
      return 'free';
    }
  }
  const injector = new Injector<Billing>('billing');
  expectTypeOf(useInjected(injector, 'plan')).toEqualTypeOf<string>();
  // @ts-expect-error Private.
  useInjected(injector, 'lookUp');
});

test('RegistryProvider takes a registry, and a number of milliseconds', () => {
  const registry = new DependencyRegistry();
  void (<RegistryProvider registry={registry} abandonAfter={1000} children="text" />);
  // @ts-expect-error No registry.
  void (<RegistryProvider />);
  // @ts-expect-error A lifetime is no registry.
  void (<RegistryProvider registry={registry.open()} />);
  // @ts-expect-error Not a number.
  void (<RegistryProvider registry={registry} abandonAfter="1s" />);
});

test('type arguments may be given, and a generic hook may pass its own on', () => {
  expectTypeOf(useInjected<ChatDelegate, 'room'>(Chat, 'room', 'a')).toEqualTypeOf<Room>();
  expectTypeOf(useInjected<ChatDelegate, number>(Chat, () => 1, [])).toEqualTypeOf<number>();
  expectTypeOf(useInjected(Chat, () => 'room' as const, [])).toEqualTypeOf<'room'>();

  type Arguments<Method> = Method extends (...args: infer Args) => unknown ? Args : never;
  function useChat<Method extends 'room' | 'count'>(
    method: Method,
    ...args: Arguments<ChatDelegate[Method]>
  ) {
    return useInjected(Chat, method, ...args);
  }
  expectTypeOf(useChat('room', 'a')).toEqualTypeOf<Room>();

  function useSelected<D, Select extends (delegate: D) => Room>(from: Injector<D>, select: Select) {
    return useInjected(from, select, []);
  }
  expectTypeOf(useSelected(Chat, (chat) => chat.room('a'))).toEqualTypeOf<Room>();
});

test('useInjectedCallback takes the arguments of a method, and promises its result', () => {
  expectTypeOf(useInjectedCallback(Chat, 'room')).toEqualTypeOf<(id: string) => Promise<Room>>();
  expectTypeOf(useInjectedCallback(Chat, 'history')).returns.toEqualTypeOf<Promise<string[]>>();
  expectTypeOf(useInjectedCallback(Chat, 'count')).toEqualTypeOf<() => Promise<number>>();
  // @ts-expect-error No such method.
  useInjectedCallback(Chat, 'rom');
  // @ts-expect-error Not a method.
  useInjectedCallback(Chat, 'version');
  // @ts-expect-error The arguments go to the function.
  useInjectedCallback(Chat, 'room', 'a');
  // @ts-expect-error Of the wrong type.
  void useInjectedCallback(Chat, 'room')(1);
});

test('ScopeProvider takes the key of its scope, and none for a private one', () => {
  const Project = new Scope<string>('project');
  const Sort = new Scope<{ by: 'name' | 'date' }>('sort');
  const Wizard = new Scope('wizard');
  void (<ScopeProvider scope={Project} value="a" children="text" />);
  void (<ScopeProvider scope={Sort} value={{ by: 'name' }} />);
  void (<ScopeProvider scope={Wizard} fallback="loading" children="text" />);

  // @ts-expect-error No value.
  void (<ScopeProvider scope={Project} />);
  // @ts-expect-error Of the wrong type.
  void (<ScopeProvider scope={Project} value={1} />);
  // @ts-expect-error Possibly undefined.
  void (<ScopeProvider scope={Project} value={'a' as string | undefined} />);
  // @ts-expect-error Only a private one is a Suspense boundary.
  void (<ScopeProvider scope={Project} value="a" fallback="loading" />);
  // @ts-expect-error A private one has no key.
  void (<ScopeProvider scope={Wizard} value="a" />);
  // @ts-expect-error Not a scope.
  void (<ScopeProvider scope={Chat} value="a" />);
});
