// One small use for each row of docs/other-containers.md.
import { Injector, type Dep, type Lifetime } from '@ninelives/api';
import {
  ComponentProvider,
  construct,
  DependencyRegistry,
  keyedDep,
  lazyDep,
  newDep,
  override,
  rcDep,
  withAspect,
} from '@ninelives/core';
import { expect, test, vi } from 'vitest';
import { component, inject, registry, screen } from './harness.js';
import { alive, built, disposed, make, makeSlow, type Service } from './ledger.js';

test('an injector for a feature, over keyed components with new, lazy and shared deps', () => {
  const app = component('app', () => ({ http: lazyDep(() => make('http')) }));
  const album = component('album', (id: string) => {
    const photos = rcDep(() => make(`photos ${id}`, app().http()));
    return { viewer: newDep(() => make(`viewer ${id}`, photos())) };
  });
  const Gallery = new Injector<{ viewer(id: string): Service }>('gallery');
  registry.create(() => app());
  registry.register(Gallery, () => ({ viewer: (id) => album(id).viewer() }));

  const pages = ['a', 'a', 'b'].map((id) => {
    const lifetime = registry.open();
    Gallery.injectWith(lifetime, (gallery) => gallery.viewer(id));
    return lifetime;
  });
  expect(built()).toEqual(['http', 'photos a', 'viewer a', 'viewer a', 'photos b', 'viewer b']);
  pages[0].dispose();
  expect(disposed).toEqual(['viewer a']);
  for (const page of pages) page.dispose();
  expect(alive()).toEqual(['http']);
});

test("constructor injection, with literal values and the class's own defaults", () => {
  class Poller {
    constructor(
      readonly http: Service,
      readonly seconds: number,
      readonly format: (count: number) => string,
      readonly retries = 3,
    ) {}
  }
  const app = component('app', () => {
    const http = lazyDep(() => make('http'));
    return { poller: rcDep(construct(Poller, http, 42, (count: number) => `${count} new`)) };
  });
  const poller = screen(() => app().poller()).value;
  expect(poller).toMatchObject({ http: { name: 'http' }, seconds: 42, retries: 3 });
  expect(poller.format(2)).toBe('2 new');
});

test('an interface bound to an implementation, as a singleton or a new instance', () => {
  interface Store {
    set(key: string, value: string): unknown;
    get(key: string): string | undefined;
  }
  const app = component('app', (): { settings: Dep<Store>; draft: Dep<Store> } => ({
    settings: lazyDep(() => new Map()),
    draft: newDep(() => new Map()),
  }));
  screen(() => [app().settings().set('theme', 'dark'), app().draft().set('text', 'hello')]);
  const { value } = screen(() => [app().settings().get('theme'), app().draft().get('text')]);
  expect(value).toEqual(['dark', undefined]);
});

test('named values of one type, constants, and supplied instances', () => {
  const hostSocket = make('host socket');
  const app = component('app', () => ({
    primary: lazyDep(() => make('primary')),
    replica: lazyDep(() => make('replica')),
    pageSize: 50,
    hostSocket,
    socket: lazyDep(() => hostSocket, { dispose: false }),
  }));
  const { value, dispose } = screen(() => {
    const { primary, replica, pageSize, socket } = app();
    return [primary().name, replica().name, pageSize, socket().name];
  });
  dispose();
  expect(value).toEqual(['primary', 'replica', 50, 'host socket']);
  expect(alive()).toEqual(['host socket']);
  hostSocket.close();
});

test('a default implementation, and an optional dependency', () => {
  const Greeting = new Injector('greeting', { fallback: () => ({ text: 'Hello' }) });
  const greet = () => Greeting.injectWith(registry.open(), ({ text }) => text);
  expect(greet()).toBe('Hello');
  registry.register(Greeting, () => ({ text: 'Hallo' }));
  expect(greet()).toBe('Hallo');

  const shop = component('shop', (consent: boolean) => {
    const analytics = lazyDep(() => (consent ? make('analytics') : undefined));
    return { checkout: newDep(() => ({ tracked: analytics() !== undefined })) };
  });
  const { value } = screen(() => [shop(true).checkout(), shop(false).checkout()]);
  expect(value).toEqual([{ tracked: true }, { tracked: false }]);
});

test('field injection in a class that something else constructs', () => {
  const Maps = new Injector<{ tiles(): Service }>('maps');
  const app = component('app', () => ({ tiles: rcDep(() => make('tiles')) }));
  registry.register(Maps, () => ({ tiles: () => app().tiles() }));

  class MapPlugin {
    private readonly lifetime = registry.open('MapPlugin');
    readonly tiles = Maps.injectWith(this.lifetime, (maps) => maps.tiles());
    readonly destroy = this.lifetime.dispose;
  }
  const [plugin] = [MapPlugin].map((Plugin) => new Plugin());
  expect(plugin.tiles.open).toBe(true);
  plugin.destroy();
  expect(disposed).toEqual(['tiles']);
});

test('scopes found by a key, which may be a class', () => {
  class Inbox {}
  class Archive {}
  const page = component('page', (owner: new () => object) => ({
    log: lazyDep(() => make(`${owner.name} log`)),
  }));
  screen(() => [page(Inbox).log(), page(Inbox).log()]);
  screen(() => page(Archive).log()).dispose();
  expect([built(), alive()]).toEqual([['Inbox log', 'Archive log'], ['Inbox log']]);
});

test('several lookups in one pass, all or nothing', () => {
  const permit = vi.fn();
  const call = component('call', () => ({
    microphone: rcDep(() => make('microphone')),
    camera: rcDep(() => (permit(), make('camera'))),
  }));
  const lifetime = registry.open();
  const join = () => inject(lifetime, () => [call().microphone(), call().camera()]);

  permit.mockImplementationOnce(() => {
    throw new Error('Permission denied');
  });
  expect(join).toThrow('Permission denied');
  expect(alive()).toEqual([]);
  join();
  expect(alive()).toEqual(['microphone', 'camera']);
});

test('replacing an implementation in a test', () => {
  const app = component('app', () => {
    const clock = lazyDep(() => ({ now: () => new Date() }));
    return { clock, footer: newDep(() => `© ${clock().now().getUTCFullYear()}`) };
  });
  const fakeClock = vi.fn(() => ({ now: () => new Date(0) }));
  override(app, { clock: fakeClock });
  expect(screen(() => [app().footer(), app().footer()]).value).toEqual(['© 1970', '© 1970']);
  expect(fakeClock).toHaveBeenCalledTimes(1);
});

test('separate modules: a micro-frontend in a child registry', async () => {
  const Session = new Injector<{ session(): Service }>('session');
  const Cart = new Injector<{ cart(): Service }>('cart');
  const shell = component('shell', () => ({ session: rcDep(() => make('session')) }));
  registry.register(Session, () => ({ session: () => shell().session() }));

  const sessionOf = (lifetime: Lifetime) => Session.injectWith(lifetime, (d) => d.session());
  class ShopProvider extends ComponentProvider {
    shop = this.componentWrapper(() => ({ cart: lazyDep((own) => make('cart', sessionOf(own))) }));
  }
  const shop = new DependencyRegistry(new ShopProvider(), { parent: registry });
  shop.register(Cart, (provider) => ({ cart: () => provider.shop().cart() }));

  const cart = Cart.injectWith(shop.open(), (delegate) => delegate.cart());
  expect(sessionOf(registry.open())).toBe(cart.uses[0]);
  await shop.dispose();
  expect(alive()).toEqual(['session']);
});

test('parameterised definitions: once, while in use, and always', () => {
  const app = component('app', () => ({
    formatter: keyedDep(({ locale }: { locale: string }) => lazyDep(() => make(locale))),
    ticker: keyedDep((symbol: string) => rcDep(() => make(symbol))),
    upload: keyedDep((file: string) => newDep(() => make(file))),
  }));
  registry.create(() => app());
  const read = () => [
    app().formatter({ locale: 'nl' }),
    app().ticker('EUR'),
    app().upload('a.png'),
  ];
  screen(() => [read(), read()]).dispose();
  expect([built(), alive()]).toEqual([['nl', 'EUR', 'a.png', 'a.png'], ['nl']]);
});

test('a post-creation hook, a cycle of objects, and eager creation', () => {
  const shown: string[] = [];
  class View {
    presenter!: Presenter;
    show = (text: string) => shown.push(`${this.presenter.title}: ${text}`);
  }
  class Presenter {
    title = 'Inbox';
    constructor(readonly view: View) {}
  }
  const inbox = component('inbox', () => {
    const view: Dep<View> = lazyDep(construct(View), {
      wire: (view) => (view.presenter = presenter()),
    });
    const presenter = lazyDep(construct(Presenter, view), {
      init: ({ view }) => view.show('ready'),
      eager: true,
    });
    return { view };
  });
  screen(() => inbox());
  expect(shown).toEqual(['Inbox: ready']);
});

test('a reusable sub-graph that declares what it must be given, in a closeable graph', async () => {
  function storageDeps(table: string, { database }: { database: Dep<Service> }) {
    const cache = rcDep(() => make(`${table} cache`));
    return { repo: rcDep(() => make(`${table} repo`, database(), cache())) };
  }
  class JobProvider extends ComponentProvider {
    job = this.componentWrapper(() => {
      const database = lazyDep(() => makeSlow('database'), { init: (db) => db.finish() });
      return {
        users: storageDeps('users', { database }),
        posts: storageDeps('posts', { database }),
      };
    });
  }
  {
    await using graph = new DependencyRegistry(new JobProvider());
    graph.create(({ job }) => [job().users.repo(), job().posts.repo()]);
    expect(alive()).toHaveLength(5);
  }
  expect(disposed).toEqual(['posts repo', 'posts cache', 'users repo', 'users cache', 'database']);
});

test('an aspect that audits a service with private fields and async methods', async () => {
  class Account {
    #balance = 10;
    async withdraw(amount: number) {
      if (amount > this.#balance) throw new Error('overdrawn');
      return (this.#balance -= amount);
    }
    [Symbol.dispose]() {
      audit.push(`closed at ${this.#balance}`);
    }
  }
  const audit: string[] = [];
  const bank = component('bank', () => ({ account: rcDep(construct(Account)) }));
  override(bank, {
    account: (original) =>
      withAspect(original(), {
        after: ({ method, args, result, error }) =>
          audit.push(`${method}(${args}): ${error ?? result}`),
      }),
  });

  const { value: account, dispose } = screen(() => bank().account());
  await account.withdraw(4);
  await expect(account.withdraw(7)).rejects.toThrow('overdrawn');
  dispose();
  expect(audit).toEqual(['withdraw(4): 6', 'withdraw(7): Error: overdrawn', 'closed at 6']);
});
