import {
  Injector,
  type Dep,
  type Lifetime,
  type OwnedLifetime,
  type Registry,
} from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, lazyDep, newDep, rcDep } from '@ninelives/core';
import type { ComponentWrapper } from '@ninelives/core';
import { describe, expectTypeOf, test } from 'vitest';

declare class Http {
  get(url: string): Promise<string>;
}
declare class Socket {
  constructor(http: Http);
  send(text: string): void;
}
declare class Repo {
  constructor(id: string, socket: Socket);
  readonly id: string;
}

class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => {
    const http = lazyDep(() => new Http());
    return {
      http,
      socket: rcDep(() => new Socket(http())),
      offline: lazyDep(() => (navigator.onLine ? undefined : new Http())),
    };
  });

  readonly room = this.componentWrapper((id: string) => {
    const app = this.app();
    return { ...app, repo: newDep(() => new Repo(id, app.socket())) };
  });
}

const provider = new AppProvider();
const registry = new DependencyRegistry(provider);
const Chat = new Injector<{ repo(id: string): Repo; socket(): Socket }>('chat');

describe('deps', () => {
  test('are inferred, through a spread too', () => {
    expectTypeOf(provider.room('a').repo).toEqualTypeOf<Dep<Repo>>();
    expectTypeOf(provider.room('a').socket).toEqualTypeOf<Dep<Socket>>();
    expectTypeOf(provider.app().http).toEqualTypeOf<Dep<Http>>();
    rcDep((lifetime) => expectTypeOf(lifetime).toEqualTypeOf<Lifetime>());
  });

  test('must exist, and be of the right type', () => {
    // @ts-expect-error: app has no repo
    provider.app().repo();
    // @ts-expect-error: a socket is no Http
    new Socket(provider.app().socket());
    // @ts-expect-error: the dep has not been read
    new Socket(provider.app().http);
  });

  test('that may be undefined cannot stand for required ones', () => {
    const { offline } = provider.app();
    expectTypeOf(offline).toEqualTypeOf<Dep<Http | undefined>>();
    expectTypeOf(offline).not.toExtend<Dep<Http>>();
    // @ts-expect-error: possibly undefined
    new Socket(offline());
  });

  test('give their callbacks the resolved value', () => {
    const dep = rcDep(async () => new Http(), {
      dispose: (value) => expectTypeOf(value).toEqualTypeOf<Http>(),
      wire: (value) => expectTypeOf(value).toEqualTypeOf<Http>(),
      init: (value) => expectTypeOf(value).toEqualTypeOf<Http>(),
    });
    expectTypeOf(dep).toEqualTypeOf<Dep<Promise<Http>>>();
    // @ts-expect-error: the disposer is for another type
    rcDep(() => new Http(), { dispose: (socket: Socket) => socket.send('bye') });
  });

  test('take only the options of their kind', () => {
    lazyDep(() => 1, { eager: true, dispose: false, name: 'one' });
    rcDep(() => 1, { keepAlive: Infinity });
    // @ts-expect-error: only an rcDep has keepAlive
    lazyDep(() => 1, { keepAlive: 1 });
    // @ts-expect-error: only a lazyDep is eager
    rcDep(() => 1, { eager: true });
    // @ts-expect-error: only a lazyDep is eager
    newDep(() => 1, { eager: true });
    // @ts-expect-error: a function or false
    newDep(() => 1, { dispose: true });
  });
});

describe('a wrapper', () => {
  test('takes exactly the key of its builder', () => {
    // @ts-expect-error: the key is missing
    provider.room();
    // @ts-expect-error: the key is a string
    provider.room(1);
    // @ts-expect-error: app has no key
    provider.app('a');
  });

  test('needs no key if its builder ignores one, and may take its key from an annotation', () => {
    class Loose extends AppProvider {
      ignoring = this.componentWrapper((nothing) => this.app(nothing));
      annotated: ComponentWrapper<{ id: string }, string> = this.componentWrapper((id) => ({ id }));
    }
    expectTypeOf(new Loose().ignoring()).toEqualTypeOf(provider.app());
    expectTypeOf<Parameters<typeof provider.app>[0]>().toBeVoid();
  });

  test('is declared only inside a provider, where its key option is inferred', () => {
    class Pages extends ComponentProvider {
      page = this.componentWrapper((url: URL) => ({ url }), {
        key: (url) => expectTypeOf(url).toEqualTypeOf<URL>(),
      });
    }
    // @ts-expect-error: protected
    new Pages().componentWrapper(() => ({}));
  });

  test('can be declared against an interface of deps', () => {
    interface Network {
      http: Dep<Http>;
      socket: Dep<Socket>;
    }
    const http = lazyDep(() => new Http());
    class Declared extends ComponentProvider {
      good = this.componentWrapper<Network>(() => ({
        http,
        socket: rcDep(() => new Socket(http())),
      }));
      // @ts-expect-error: socket is missing
      incomplete = this.componentWrapper<Network>(() => ({ http }));
      // @ts-expect-error: socket is of the wrong type
      mistyped = this.componentWrapper<Network>(() => ({ http, socket: http }));
    }
    expectTypeOf(new Declared().good()).toEqualTypeOf<Network>();
  });

  test('can use a set of deps that states what it needs', () => {
    const repoDeps = (id: string, { socket }: { socket: Dep<Socket> }) => ({
      repo: rcDep(() => new Repo(id, socket())),
    });
    class Composed extends AppProvider {
      thread = this.componentWrapper((id: string) => ({ ...repoDeps(id, this.app()) }));
      // @ts-expect-error: socket is missing
      broken = this.componentWrapper(() => repoDeps('a', { http: this.app().http }));
    }
    expectTypeOf(new Composed().thread('a').repo()).toEqualTypeOf<Repo>();
  });
});

describe('a registration', () => {
  const socket = () => provider.app().socket();

  test('infers the provider and the parameters of the delegate', () => {
    const chained = registry.register(Chat, (given) => ({
      repo: (id) => (expectTypeOf(id).toEqualTypeOf<string>(), given.room(id).repo()),
      socket,
    }));
    expectTypeOf(chained).toEqualTypeOf<DependencyRegistry<AppProvider>>();
    expectTypeOf(registry.create((given) => given)).toEqualTypeOf<AppProvider>();
  });

  test('may state its delegate, be generic, and have parameters that it is never given', () => {
    const Count = new Injector<{ count(): number }>('count');
    registry.register<{ count(): number }>(Count, () => ({ count: () => 1 }));
    registry.register(Count, (_, start = 1) => ({ count: () => start + 1 }));
    registry.register(Count, (_: AppProvider, start?: number) => ({ count: () => start ?? 0 }));

    function wire<D, Make extends (given: AppProvider) => D>(injector: Injector<D>, make: Make) {
      return registry.register(injector, make).registerLazy(injector, async () => make);
    }
    expectTypeOf(wire(Count, () => ({ count: () => 1 }))).toEqualTypeOf(registry);
  });

  test('must give the whole delegate', () => {
    // @ts-expect-error: repo is missing
    registry.register(Chat, () => ({ socket }));
    // @ts-expect-error: repo gives a socket
    registry.register(Chat, () => ({ socket, repo: socket }));
    // @ts-expect-error: the id is a string
    registry.register(Chat, () => ({ socket, repo: (id: number) => new Repo(`${id}`, socket()) }));
  });

  test('that is lazy is checked in the same way', () => {
    const wiring = ({ room }: AppProvider) => ({ socket, repo: (id: string) => room(id).repo() });
    registry.registerLazy(Chat, async () => wiring);
    // @ts-expect-error: repo is missing
    registry.registerLazy(Chat, async () => () => ({ socket }));
    // @ts-expect-error: a module is not the function that it exports
    registry.registerLazy(Chat, async () => ({ wiring }));
    // @ts-expect-error: this registry has no AppProvider
    new DependencyRegistry().registerLazy(Chat, async () => wiring);
  });
});

test('a DependencyRegistry is a Registry, and may be the parent of any other', () => {
  expectTypeOf(registry).toExtend<Registry>();
  expectTypeOf(registry).toExtend<AsyncDisposable>();
  expectTypeOf(registry.open()).toEqualTypeOf<OwnedLifetime>();
  expectTypeOf(
    new DependencyRegistry(undefined, { parent: registry }).load(Chat),
  ).resolves.toBeVoid();
});
