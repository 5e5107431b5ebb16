import { Injector, Scope } from '@ninelives/api';
import { DependencyRegistry } from '@ninelives/core';
import {
  RegistryProvider,
  ScopeProvider,
  useInjected,
  useSuspenseInjected,
} from '@ninelives/react';
import * as React from 'react';
import { describe, expect, test } from 'vitest';
import {
  Chat,
  defer,
  DraftChat,
  DraftScope,
  historyOf,
  roomOf,
  RoomScope,
  ScopedChat,
} from './support/chat.js';
import { naming } from './support/errors.js';
import {
  ABANDON_AFTER,
  inEveryMode,
  isReact19,
  pass,
  run,
  settle,
  setup,
} from './support/harness.js';
import { Boundary, caught, History, Loading, Room, Show, Wait } from './support/screens.js';

const OrgScope = new Scope('org');
const Org = new Injector('org');
const Path = new Injector('path');
const Presence = new Injector('presence');

const inOrg = (org, node) => <ScopeProvider scope={OrgScope} value={org} children={node} />;
const inRoom = (id, node) => <ScopeProvider scope={RoomScope} value={id} children={node} />;
const inDraft = (node) => (
  <ScopeProvider scope={DraftScope} fallback={<i>drafting</i>} children={node} />
);
const Model = ({ injector = ScopedChat }) => <Show value={useInjected(injector, 'room')} />;
const Load = ({ injector = ScopedChat }) => (
  <Show value={useSuspenseInjected(injector, 'history')} />
);
const aborted = (requests) => requests.map(({ signal }) => signal.aborted);

/** Each open room scope then has `repo <key>` from the start, which shows how long it lasts. */
function setupEager(options) {
  const app = setup(options);
  app.registry.register(Presence, (provider, { key }) => provider.room(key).repo(), {
    scope: RoomScope,
    eager: true,
  });
  return app;
}

inEveryMode(() => {
  describe('a ScopeProvider', () => {
    test('gives its key to screens below on the first render, and adds no markup', async () => {
      const { root, render, ledger, text } = setup();
      await render(inRoom('x', <Model />));
      expect([text(), root.nodes().length, ledger.alive()]).toEqual(['model x', 1, roomOf('x')]);
      await render(null);
      expect(ledger.alive()).toEqual([]);
    });

    test('holds its scope from its render to its last cleanup, and opens it once', async () => {
      const { render, ledger } = setupEager();
      let atCleanup;
      const Child = () => React.useEffect(() => () => void (atCleanup = ledger.alive()));
      await render(inRoom('x', <Child />));
      await pass(2 * ABANDON_AFTER);
      await render(null);
      expect([atCleanup, ledger.alive()]).toEqual([['repo x', 'socket'], []]);
      expect(ledger.built('repo x')).toBe(1);
    });

    test('shares its scope with another of an equal key, and through a swap of routes', async () => {
      const { render, ledger } = setupEager();
      const route = (key) => <div key={key}>{inRoom(['x'])}</div>;
      await render([route(1), route(2)]);
      await render([route(3)]);
      expect([ledger.alive(), ledger.built('repo x')]).toEqual([['repo x', 'socket'], 1]);
    });

    test('that never commits is released after abandonAfter', async () => {
      const { render, ledger } = setupEager();
      await render(<Loading>{inRoom('x', <Wait on={defer()} />)}</Loading>);
      await pass(ABANDON_AFTER - 1);
      expect(ledger.alive()).toEqual(['repo x', 'socket']);
      await pass(1);
      expect(ledger.alive()).toEqual([]);
    });

    test('inside the boundary of a slow load keeps its scope, and loads once', async () => {
      const { render, requests, ledger, text } = setupEager();
      await render(<Loading>{inRoom('x', <Load />)}</Loading>);
      await pass(3 * ABANDON_AFTER);
      await settle(requests[0].resolve);
      expect([text(), requests.length, ledger.built('repo x')]).toEqual(['history x', 1, 1]);
      await render(null);
      expect(ledger.alive()).toEqual([]);
    });

    if (isReact19) {
      test('keeps its scope in a hidden Activity, and releases it if removed there', async () => {
        const { render, ledger } = setupEager();
        await render(<React.Activity children={inRoom('x')} />);
        await render(<React.Activity mode="hidden" children={inRoom('x')} />);
        await pass(2 * ABANDON_AFTER);
        expect(ledger.alive()).toEqual(['repo x', 'socket']);
        await render(null);
        expect(ledger.alive()).toEqual([]);
      });
    }

    test('moves to a new registry', async () => {
      const [before, after] = [setupEager(), setupEager()];
      const page = inRoom('x', <Model />);
      await before.render(page);
      await run(() => before.root.render(after.provide(page)));
      expect([before.ledger.alive(), after.ledger.alive()]).toEqual([[], roomOf('x')]);
    });

    test('of the same scope inside it wins', async () => {
      const { render, text } = setup();
      await render(inRoom('x', [<Model key={1} />, <p key={2}>{inRoom('y', <Model />)}</p>]));
      expect(text()).toBe('model x, model y');
    });

    test('gives the failure of an eager registration to the boundary, with nothing held', async () => {
      const { render, registry, ledger } = setupEager();
      const error = new Error('no presence');
      const fail = () => {
        throw error;
      };
      registry.register(Path, fail, { scope: RoomScope, eager: true });
      await render(<Boundary>{inRoom('x')}</Boundary>);
      expect([caught, ledger.alive()]).toEqual([[error], []]);
    });

    test.each([
      ['NO_SCOPE', 'scoped-chat.*room', <Model />],
      ['NO_SCOPE', 'scoped-chat.*room', inOrg('acme', <Load />)],
      ['BAD_KEY', '', inRoom(undefined)],
      ['BAD_ARGUMENT', 'scope', <ScopeProvider value="x" />],
      ['BAD_ARGUMENT', 'scope', <ScopeProvider scope={Chat} value="x" />],
    ])('or its absence throws %s', async (code, cause, node) => {
      await setup().render(<Boundary>{node}</Boundary>);
      expect(caught).toMatchObject([naming(code, cause)]);
    });

    test('needs a RegistryProvider', async () => {
      await run(() => setup().root.render(<Boundary>{inRoom('x')}</Boundary>));
      expect(caught).toMatchObject([{ code: 'NO_REGISTRY' }]);
    });

    test('is not needed where a test registers a delegate with no scope', async () => {
      const { root, text } = setup();
      const registry = new DependencyRegistry().register(ScopedChat, () => ({
        name: () => 'fake',
      }));
      const Name = () => <p>{useInjected(ScopedChat, 'name')}</p>;
      await run(() => root.render(<RegistryProvider registry={registry} children={<Name />} />));
      expect(text()).toBe('fake');
    });

    test('serves a lazy registration', async () => {
      const { render, registry, text } = setup();
      const wire = (provider, { key }) => ({ room: () => provider.room(key).model() });
      registry.registerLazy(Path, async () => wire, { scope: RoomScope });
      await render(inRoom('x', <Loading children={<Model injector={Path} />} />));
      await pass(1000);
      expect(text()).toBe('model x');
    });
  });

  describe('a new value', () => {
    /** Screens for every relation to two nested scopes, which count how often each is injected. */
    function start() {
      const app = setup();
      const made = [];
      const renders = [];
      const delegate = (name, text) => ({ get: () => (made.push(name), text) });
      app.registry
        .register(Org, (_, { key }) => ({ key, ...delegate('org', key) }), { scope: OrgScope })
        .register(Path, (_, { key, outer }) => delegate('path', `${outer(OrgScope)}/${key}`), {
          scope: RoomScope,
        })
        .register(Presence, () => delegate('plain', 'plain'));
      const select = (_, lifetime) => {
        made.push('select');
        return Org.injectWith(lifetime, ({ key }) => key);
      };
      const Screen = React.memo(function Screen() {
        const org = useInjected(Org, 'get');
        const path = useInjected(Path, 'get');
        const plain = useInjected(Presence, 'get');
        renders.push([org, path, plain, useInjected(Presence, select, [])].join(' '));
      });
      async function show(org, id) {
        made.length = renders.length = 0;
        await app.render(inOrg(org, inRoom(id, <Screen />)));
        return { made: [...new Set(made)].sort(), renders: [...new Set(renders)] };
      }
      return show;
    }

    test('moves what is registered with that scope, and select functions', async () => {
      const show = start();
      await show('acme', 'x');
      expect(await show('acme', 'x')).toEqual({ made: [], renders: [] });
      expect(await show('acme', 'y')).toEqual({
        made: ['path', 'select'],
        renders: ['acme acme/y plain acme'],
      });
    });

    test('leaves alone what is registered with a scope around it', async () => {
      const { render, calls } = setup();
      const page = (org) => inRoom('x', inOrg(org, [<Model key={1} />, <Room key={2} id="a" />]));
      await render(page('acme'));
      calls.length = 0;
      await render(page('globex'));
      expect(calls).toEqual([]);
    });

    test('moves the scopes inside it too, and no render sees two keys', async () => {
      const show = start();
      await show('acme', 'x');
      expect(await show('globex', 'x')).toEqual({
        made: ['org', 'path', 'select'],
        renders: ['globex globex/x plain globex'],
      });
    });

    test('keeps what both scopes use', async () => {
      const { render, ledger } = setupEager();
      await render(inRoom('x', <Model />));
      await render(inRoom('y', <Model />));
      expect([ledger.alive(), ledger.built('socket')]).toEqual([roomOf('y'), 1]);
    });

    test('leaves unscoped loads shared, whether they have arrived or not', async () => {
      const { render, requests, text } = setup();
      const history = () => <Loading children={<History id="a" />} />;
      const page = (id) => [<p key={1}>{inRoom(id, history())}</p>];
      await render(page('x'));
      await render(page('y'));
      await settle(requests[0].resolve);
      await render([...page('x'), <p key={2}>{history()}</p>]);
      expect([text(), aborted(requests)]).toEqual(['history a, history a', [false]]);
    });

    test('in a transition keeps the old scope until the new has loaded', async () => {
      const { render, transition, requests, ledger, text } = setupEager();
      const page = (id) => inRoom(id, <Loading children={<Load />} />);
      await render(page('x'));
      await settle(requests[0].resolve);
      await transition(page('y'));
      await pass(3 * ABANDON_AFTER);
      expect(text()).toBe('history x');
      await settle(requests[1].resolve);
      expect([text(), ledger.alive(), requests.length]).toEqual(['history y', historyOf('y'), 2]);
    });

    test('leaves a screen under a fallback its old value until it lets go', async () => {
      const { render, requests, ledger, text } = setupEager();
      const page = (id) => inRoom(id, <Loading children={<Load />} />);
      await render(page('x'));
      await settle(requests[0].resolve);
      await render(page('y'));
      await pass(5000); // React 18 may put off a fallback.
      expect([text(), ledger.alive()]).toEqual([
        'loading',
        ['history x', 'repo x', 'repo y', 'socket'],
      ]);
      await settle(requests[1].resolve);
      expect(ledger.alive()).toEqual(historyOf('y'));
    });

    test('does not inherit a failure', async () => {
      const { root, provide, render, requests, text } = setup();
      const page = (id) => inRoom(id, <Boundary children={<Loading children={<Load />} />} />);
      await render(page('x'));
      await run(() => requests[0].reject(new Error('offline')));
      await run(() => root.render(provide(<div>{page('y')}</div>)));
      expect([text(), requests.at(-1).name]).toEqual(['loading', 'history y']);
    });
  });

  describe('when a committed one goes', () => {
    const pending = (
      <>
        <Loading children={<Load />} />
        <Loading children={<History id="a" />} />
        <Loading children={<Room id="b" children={<Wait on={defer()} />} />} />
      </>
    );

    test.each([
      ['by unmounting', null],
      ['on to another key', inOrg('acme', inRoom('y'))],
      ['with a scope around it', inOrg('globex', inRoom('x'))],
    ])('%s, the uncommitted renders and loads below it end at once', async (_, next) => {
      const { render, requests, ledger } = setup();
      await render(inOrg('acme', inRoom('x', pending)));
      await render(next);
      expect(aborted(requests)).toEqual([true, true]);
      await run(() => requests.forEach(({ reject }) => reject(new Error('aborted'))));
      expect(ledger.alive()).toEqual([]);
    });

    test('so do those below providers inside it that never committed', async () => {
      const { render, registry, requests } = setup();
      const child = new DependencyRegistry(undefined, { parent: registry });
      const nested = <RegistryProvider registry={child}>{inRoom('x', <Load />)}</RegistryProvider>;
      await render(inOrg('acme', <Loading>{nested}</Loading>));
      await render(null);
      expect(aborted(requests)).toEqual([true]);
    });

    test('so do those below its own earlier renders', async () => {
      const { render, requests } = setup();
      await render(<Loading>{inRoom('x', <Load />)}</Loading>);
      await render(<Loading>{inRoom('x', null)}</Loading>);
      await pass(1000);
      await render(null);
      expect(aborted(requests)).toEqual([true]);
    });

    test('so do those, although a provider of that key from before them goes too', async () => {
      const { render, requests } = setup();
      const page = (node) => [<p key={1}>{inRoom('x')}</p>, <Loading key={2}>{node}</Loading>];
      await render(page(null));
      await render(page(inRoom('x', <Load />)));
      await settle(() => {});
      await render(page(inRoom('x', null)));
      await pass(1000);
      await render(null);
      expect(aborted(requests)).toEqual([true]);
    });

    test('a load below a provider of another key, which has yet to commit, stays', async () => {
      const { render, requests } = setup();
      const waiting = <Loading key="x">{inRoom('x', <Load />)}</Loading>;
      const set = {};
      function Dialog() {
        const [isOpen, setOpen] = React.useState(false);
        set.open = setOpen;
        return isOpen && inRoom('y');
      }
      await render([waiting, <Dialog key="y" />]);
      await pass(1000);
      await settle(() => set.open(true));
      await settle(() => set.open(false));
      expect(aborted(requests)).toEqual([false]);
    });

    test('a load that a provider of the same key still waits for stays', async () => {
      const { render, requests, text } = setup();
      const pane = (key) => <p key={key}>{inRoom('x', <Loading children={<Load />} />)}</p>;
      const second = pane(2);
      await render([pane(1), second]);
      await render([second]);
      await settle(requests[0].resolve);
      expect([text(), requests.length]).toEqual(['history x', 1]);
    });

    test('the next one does not see what it was loading', async () => {
      const { render, requests, text } = setup();
      const page = (id) => inRoom(id, <Loading children={<History id="inbox" />} />);
      await render(page('x'));
      await render(null);
      await render(page('y'));
      await settle(requests[0].resolve);
      expect([text(), requests.length]).toEqual(['loading', 2]);
    });
  });

  describe.each([
    ['a child registry', ({ registry }) => new DependencyRegistry(undefined, { parent: registry })],
    ['an unrelated registry', () => setup().registry],
    [
      'a hand-written registry',
      ({ registry }) => ({ keyOf: registry.keyOf, load() {}, open: (name) => registry.open(name) }),
    ],
  ])('a nested RegistryProvider with %s', (_, createRegistry) => {
    test('is inside the scope, and follows it', async () => {
      const app = setup();
      const nested = <RegistryProvider registry={createRegistry(app)} children={<Model />} />;
      await app.render(inRoom('x', nested));
      expect(app.text()).toBe('model x');
      await app.render(inRoom('y', nested));
      expect(app.text()).toBe('model y');
      expect(app.ledger.alive()).not.toContain('repo x');
    });

    test('may open scopes of its own', async () => {
      const app = setup();
      const inner = inOrg('acme', [<Model key={1} />, <p key={2}>{inRoom('y', <Model />)}</p>]);
      await app.render(
        inRoom('x', <RegistryProvider registry={createRegistry(app)} children={inner} />),
      );
      expect(app.text()).toBe('model x, model y');
    });
  });

  test('a load below a nested RegistryProvider waits for the private scope around that', async () => {
    const { render, provide, requests, text } = setup();
    await render(inDraft(provide(<Load injector={DraftChat} />)));
    await pass(1000);
    await settle(requests[0].resolve);
    expect([text(), requests.length]).toEqual(['history draft1', 1]);
  });

  describe('a private ScopeProvider', () => {
    const draftModel = <Model injector={DraftChat} />;
    const draftLoad = <Load injector={DraftChat} />;

    test('has one scope for each mount, which its screens share', async () => {
      const { render, ledger, text } = setup();
      const wizard = (key) => (
        <p key={key}>
          {inDraft(
            <>
              {draftModel}+{draftModel}
            </>,
          )}
        </p>
      );
      await render([wizard(1), wizard(2)]);
      await render([wizard(1), wizard(2)]);
      expect(text()).toBe('model draft1+model draft1, model draft2+model draft2');
      await render([wizard(2), wizard(3)]);
      expect(text()).toBe('model draft2+model draft2, model draft3+model draft3');
      expect(ledger.alive()).not.toContain('repo draft1');
    });

    test.each(['render', 'transition'])(
      'is a Suspense boundary in a %s, and loads once',
      async (how) => {
        const app = setup();
        await app.render(<Loading />);
        await app[how](<Loading>{inDraft(draftLoad)}</Loading>);
        await pass(3 * ABANDON_AFTER);
        expect(app.text()).toBe('drafting');
        await settle(app.requests[0].resolve);
        expect([app.text(), app.requests.length]).toEqual(['history draft1', 1]);
      },
    );

    test('starts the loads of its scope, and of those inside, only once it has committed', async () => {
      const { render, requests, ledger, text } = setup();
      const gate = defer();
      const below = (node, key) => <Loading key={key}>{node}</Loading>;
      const screens = [draftLoad, inRoom('y', <Load />), <History id="a" />, <Load />].map(below);
      await render(
        inRoom(
          'x',
          <Loading
            children={
              <>
                {inDraft(screens)}
                <Wait on={gate} />
              </>
            }
          />,
        ),
      );
      await pass(1000);
      expect(requests.map(({ name }) => name)).toEqual(['history a', 'history x']);

      await settle(gate.resolve);
      await settle(() => requests.forEach(({ resolve }) => resolve()));
      expect(text()).toBe('history draft1, history y, history a, history x');
      expect(requests).toHaveLength(4);
      await render(null);
      expect(ledger.alive()).toEqual([]);
    });

    test('releases the scopes of its earlier renders when it commits', async () => {
      const { render, ledger, text } = setup();
      const gate = defer();
      await render(
        <Loading
          children={
            <>
              {inDraft(draftModel)}
              <Wait on={gate} />
            </>
          }
        />,
      );
      await settle(gate.resolve);
      expect(ledger.alive()).toEqual(roomOf(text().replace('model ', '')));
    });

    test('gets a new scope when one around it moves, also in a transition', async () => {
      const { render, transition, requests, ledger, text } = setup();
      await render(inRoom('x', inDraft(draftLoad)));
      await settle(() => {});
      await settle(requests[0].resolve);
      await transition(inRoom('y', inDraft(draftLoad)));
      expect(text()).toBe('history draft1');
      await settle(requests[1].resolve);
      expect([text(), ledger.alive()]).toEqual(['history draft2', historyOf('draft2')]);
    });

    test('keeps its scope when what it uses is invalidated', async () => {
      const { render, invalidate, ledger, text } = setup();
      await render(inDraft(draftModel));
      await run(() => invalidate('socket'));
      expect([text(), ledger.built('socket')]).toEqual(['model draft1', 2]);
    });
  });
});
