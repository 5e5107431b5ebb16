import { ComponentProvider, DependencyRegistry, invalidate, lazyDep, rcDep } from '@ninelives/core';
import { exclusive, keyedDep } from '@ninelives/core';
import { Devtools } from '@ninelives/devtools';
import { RegistryProvider } from '@ninelives/react';
import { cleanup, fireEvent, render, within } from '@testing-library/react';
import { act, Profiler, startTransition, StrictMode, Suspense, useState } from 'react';
import { renderToString } from 'react-dom/server';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { createChat, Pane, Room, RoomScope } from './support/chat.js';

vi.setConfig({ testTimeout: 60_000 });

beforeEach(() => {
  globalThis.IS_REACT_ACT_ENVIRONMENT = true;
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  vi.spyOn(console, 'error');
  // jsdom announces each write to storage with a timer.
  const stored = new Map();
  vi.stubGlobal('sessionStorage', {
    getItem: (key) => stored.get(key),
    setItem: (key, value) => stored.set(key, value),
  });
});

afterEach(async () => {
  await act(async () => cleanup());
  const logged = [...console.error.mock.calls];
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  vi.useRealTimers();
  expect(logged).toEqual([]);
});

const BATCH = 100;
const POLL = 250;
const pass = (ms) => act(() => vi.advanceTimersByTimeAsync(ms));

const shadow = () => document.querySelector('ninelives-devtools').shadowRoot;
const all = (selector) => [...shadow().querySelectorAll(selector)];
const texts = (selector) =>
  all(selector).map((each) => each.textContent.replace(/ +/g, ' ').trim());
const labels = (selector = '') => all(`[data-box]${selector}`).map((box) => box.title);
const box = (name) => all('[data-box]').find(({ title }) => title.startsWith(`${name},`));
const panel = () => within(shadow().querySelector('aside'));
const filterBy = (value) => fireEvent.change(all('input')[0], { target: { value } });
/** The rows of the timeline, without their times and durations. */
const rows = () =>
  texts('.timeline li').map((row) => row.replace(/^[\d:]{8} /, '').replace(/ [\d.]+ m?s\b/, ''));

async function show({ registry }, screens = null, defaultOpen = true) {
  const tree = (screens, watched = registry) => (
    <StrictMode>
      <RegistryProvider registry={registry} abandonAfter={1000}>
        {screens}
      </RegistryProvider>
      <Devtools registry={watched} defaultOpen={defaultOpen} />
    </StrictMode>
  );
  const { rerender } = await act(async () => render(tree(screens)));
  await pass(BATCH);
  return async (...args) => {
    await act(async () => rerender(tree(...args)));
    await pass(BATCH);
  };
}

function createGate() {
  let open, isOpen;
  const promise = new Promise((resolve) => (open = resolve)).then(() => (isOpen = true));
  function Gate() {
    if (!isOpen) throw promise;
    return null;
  }
  return { Gate, open, promise };
}

describe('the graph', () => {
  it('follows screens as they come and go', async () => {
    const update = await show(createChat(), <Room id="a" />);
    expect(labels().sort()).toEqual([
      '<Room> chat.room("a"), lifetime, 0 holders',
      'app, component, 1 holder',
      'app.socket, rcDep, 1 holder',
      'room("a"), component, 1 holder',
      'room("a").model, newDep, 1 holder',
      'room("a").repo, rcDep, 1 holder',
    ]);
    await update([<Room key="a" id="a" />, <Room key="b" id="b" />]);
    expect(box('app.socket').querySelector('.badge').textContent).toBe('2');
    await update(null);
    expect(texts('.empty')).toEqual(['Nothing is alive.']);
  });

  it('lights the chains to a selected node, words them, and tells of its end', async () => {
    const update = await show(createChat(), <Room id="a" />);
    fireEvent.click(box('room("a").repo'));
    expect(labels('[data-emphasis=lit]').map((label) => label.split(',')[0])).toEqual([
      '<Room> chat.room("a")',
      'room("a").model',
      'room("a").repo',
    ]);
    expect(all('svg .lit path')).toHaveLength(2);
    expect(texts('.chains li')).toEqual([
      '<Room> chat.room(a) holds room(a).model, which holds room(a).repo.',
    ]);
    await update(<Room id="b" />);
    expect(texts('.details > *')).toEqual(['room("a").repo', 'It has ended.']);
    expect(labels('[data-emphasis]')).toEqual([]);
  });

  it('draws a component round its deps, with no arrow that says the same', async () => {
    await show(createChat(), <Room id="a" />);
    expect(
      all('.card').map((card) =>
        [...card.querySelectorAll('.title')].map((title) => title.textContent),
      ),
    ).toEqual([['chat.room(a)'], ['room(a)', 'model', 'repo'], ['app', 'socket']]);
    expect(all('svg path')).toHaveLength(3); // To the model, the repo and the socket.

    fireEvent.click(box('app'));
    expect(texts('.chains li')).toEqual(['<Room> chat.room(a) holds room(a), which holds app.']);
    expect(all('svg .lit path')).toHaveLength(2);
  });

  it('shortens a key alike everywhere, never a name, and keeps the whole key at hand', async () => {
    const chat = createChat();
    const name = 'a name that is a good deal longer than any key may be';
    await show(chat);
    chat.openRoom({ orgId: 'acme', roomId: 'general' }, name);
    await pass(BATCH);
    const whole = 'room({ orgId: "acme", roomId: "general" }).repo';
    fireEvent.click(box(whole));
    expect(texts('.head').sort()).toEqual([name, 'app1', 'room(acme, general)1']);
    expect(rows()).toContain('created room(acme, general).repo');
    expect(texts('.chains li')[0]).toMatch(/ holds room\(acme, general\).repo.$/);
    expect(texts('.details code')).toEqual([whole]);

    for (const filter of [
      '"roomId":"general"}).repo',
      'roomId: "general" }).repo',
      'acme, general).repo',
    ]) {
      filterBy(filter);
      expect(rows()).toEqual(['created room(acme, general).repo']);
    }
  });

  it('tells keys apart that differ only in what it would leave out', async () => {
    const chat = createChat();
    await show(chat);
    for (const page of [1, 2]) chat.openRoom(`${'x'.repeat(30)}?page=${page}&${'y'.repeat(30)}`);
    await pass(BATCH);
    const pages = (texts) => texts.flatMap((text) => text.match(/page=\d/) ?? []);
    expect(pages(texts('.head'))).toEqual(['page=1', 'page=2']);
    expect(pages(rows().filter((row) => row.endsWith('.repo')))).toEqual(['page=2', 'page=1']);
  });

  it('lets different declarations have keys that look alike', async () => {
    const chat = createChat();
    chat.openRoom({ id: 7 });
    chat.open('other', (provider) => provider.app().avatar(7));
    await show(chat);
    expect(texts('.box .key').filter(Boolean)).toEqual(['(7)', '(7)']);
  });

  it('folds the screens alone when they outgrow their column', async () => {
    const chat = createChat();
    for (const name of 'abcd') for (const id of [1, 2, 3]) chat.openRoom(id, name);
    await show(chat);
    expect(labels('[data-kind=lifetime]')).toEqual(
      [...'abcd'].map((name) => `${name}, lifetime, 3 instances`),
    );
    expect(labels('[data-kind=component]')).toHaveLength(4);
  });

  it('folds the deps of many components, but for those of the selected one', async () => {
    const names = Array.from({ length: 40 }, (_, i) =>
      String.fromCharCode(97 + (i % 20), 97 + i / 20),
    );
    class Provider extends ComponentProvider {
      all = names.map((name) =>
        this.componentWrapper(() => ({ a: lazyDep(() => 1), b: rcDep(() => 2) }), { name }),
      );
    }
    const registry = new DependencyRegistry(new Provider());
    registry.create(({ all }) => all.map((wrapper) => [wrapper().a(), wrapper().b()]));
    await show({ registry });
    expect(box('ba.*').title).toBe('ba.*, deps, 2 instances');
    fireEvent.click(box('ba'));
    expect(labels('.row').filter((label) => !label.includes('*'))).toEqual([
      expect.stringMatching(/^ba.a, lazyDep/),
      expect.stringMatching(/^ba.b, rcDep/),
    ]);
  });

  it('counts down on an idle node', async () => {
    const chat = createChat({ keepAlive: 3000 });
    void chat.openRoom('a').dispose();
    await show(chat);
    expect(texts('.box .tag')).toEqual(['idle 3 s', 'idle']);
    fireEvent.click(box('room("a")'));
    await pass(1000);
    expect(texts('.box .tag')).toEqual(['idle 2 s', 'idle']);
    expect(texts('.chains li')[0]).toContain('for 2 s more');
    await pass(2000);
    expect(labels()).toEqual([]);
  });

  it('unmarks a render that commits, though no event says so', async () => {
    const chat = createChat();
    const lifetime = chat.openRoom('a');
    let committed = false;
    lifetime.seam().screen = { isCommitted: () => committed };
    await show(chat);
    expect(texts('.box .tag')).toEqual(['uncommitted']);
    committed = true;
    await pass(POLL);
    expect(texts('.box .tag')).toEqual([]);
  });

  it('shows what a closing node waits for', async () => {
    const { promise, open } = createGate();
    const chat = createChat({}, () => promise);
    void chat.openRoom('a').dispose();
    await show(chat);
    fireEvent.click(box('app.socket'));
    expect(texts('.chains li')).toEqual(['room(a).repo (closing) must close before app.socket.']);
    open();
    await pass(POLL);
    expect(labels()).toEqual([]);
  });

  it('catches up with a child registry', async () => {
    const chat = createChat();
    await show(chat);
    new DependencyRegistry(undefined, { parent: chat.registry }).open('request');
    await pass(2000);
    expect(labels()).toEqual(['request, lifetime, 0 holders']);
  });

  it('filters by name, keeping what holds the matches', async () => {
    const chat = createChat();
    await show(chat);
    chat.openRoom('a', 'left');
    chat.openRoom('b', 'right');
    await pass(BATCH);
    filterBy(' ROOM(b).model');
    expect(labels(':not([data-emphasis])')).toEqual(['room("b").model, newDep, 1 holder']);
    expect(labels('[data-emphasis=dim]')).toEqual([
      'right, lifetime, 0 holders',
      'room("b"), component, 1 holder',
    ]);
    expect(rows()).toEqual(['created room(b).model']);
    filterBy('[.*');
    expect(texts('.empty')).toEqual(['Nothing matches.']);
  });

  it.each([
    ['numbered', (i) => `request ${i}`],
    ['all unlike', (i) => i.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit])],
  ])('folds lifetimes whose names are %s', async (_, nameOf) => {
    const chat = createChat();
    for (let i = 0; i < 300; i++) chat.openRoom(i, nameOf(i));
    await show(chat);
    expect(labels('[data-kind=lifetime]')).toEqual([expect.stringContaining('300 instances')]);
  });

  it('keeps names, keys and errors as text', async () => {
    const chat = createChat();
    await show(chat);
    chat.openRoom('<img src=x>', '__proto__');
    expect(() => chat.registry.create((provider) => provider.app().broken())).toThrow();
    await pass(BATCH);
    fireEvent.click(box('app.socket'));
    expect(texts('.chains li')[0]).toContain('__proto__ holds room(<img src=x>).model');
    expect(rows()[0]).toBe('failed app.broken Error: No <b>network</b>');
    expect(all('img, b')).toEqual([]);
  });
});

describe('a component with idle deps', () => {
  function withAvatars() {
    const chat = createChat();
    for (let id = 1; id <= 88; id++) void chat.open('list', (p) => p.app().avatar(id)).dispose();
    return chat;
  }

  it('is idle, and has no holders, if nothing else keeps it', async () => {
    await show(withAvatars());
    expect(box('app').title).toBe('app, component, kept by 88 idle deps, idle');
    expect(texts('.box')).toEqual(['appidle', 'avatar88 idle×88']);
    fireEvent.click(box('app'));
    expect(texts('.note')).toEqual([
      'No screen needs it. It stays for 88 keepAlive periods, the longest with 88 s to go.',
    ]);
  });

  it('counts only its other holders, and names those first', async () => {
    const chat = withAvatars();
    chat.openRoom('a');
    await show(chat);
    expect(box('app').textContent).toBe('app1');
    fireEvent.click(box('app'));
    expect(texts('.facts p')).toEqual(['component · 1 holder and 88 idle deps']);
    expect(texts('.chains li')[0]).toBe('screen holds room(a), which holds app.');
    expect(texts('.note')).toEqual([]);
  });

  it('is found by its mark', async () => {
    const chat = withAvatars();
    chat.registry.open('other');
    await show(chat);
    filterBy('idle');
    expect(texts('.total')).toEqual(['89 of 90 nodes']);
  });
});

describe('invalidation', () => {
  const press = () => fireEvent.click(panel().getByText('Invalidate'));
  const names = (selector) => labels(selector).map((label) => label.split(',')[0]);

  it('marks what is stale, and names the cause', async () => {
    const chat = createChat();
    await show(chat);
    chat.openRoom('a');
    chat.open('other', (provider) => invalidate(provider.app().socket));
    await pass(BATCH);
    expect(names('.row[data-status=stale]').sort()).toEqual([
      'app.socket',
      'room("a").model',
      'room("a").repo',
    ]);
    expect(names('[data-kind=component][data-status=stale]')).toEqual([]);
    expect(
      rows()
        .filter((row) => row.startsWith('stale'))
        .sort(),
    ).toEqual([
      'stale app.socket invalidated',
      'stale room(a).model from app.socket',
      'stale room(a).repo from app.socket',
    ]);

    fireEvent.click(box('room("a").repo'));
    expect(texts('.note')[0]).toMatch(/^Stale, since app.socket was invalidated/);
    fireEvent.click(all('.note button')[0]);
    expect(texts('.details h3')).toEqual(['app.socket']);
    expect(texts('.note')[0]).toMatch(/^Stale, since it was invalidated/);
  });

  it('counts the stale nodes of a folded box', async () => {
    const chat = createChat();
    for (let id = 0; id < 6; id++) chat.openRoom(id);
    invalidate(chat.provider.room, 2);
    await show(chat);
    expect(box('room').title).toBe('room, component, 6 instances, 1 stale');
  });

  it('replaces the selected node under its screens, and leads to the new one', async () => {
    await show(createChat(), <Room id="a" />);
    const old = box('app.socket').dataset.box;
    fireEvent.click(box('app.socket'));
    await act(async () => press());
    await pass(BATCH);
    expect(shadow().activeElement).toBe(all('.details')[0]);
    expect(texts('.details p')).toEqual(['It has ended. There is a new app.socket.']);
    expect(labels('[data-status=stale]')).toEqual([]);

    fireEvent.click(all('.details button')[0]);
    expect(box('app.socket').dataset.box).not.toBe(old);
    expect(texts('.chains li')[0]).toMatch(/^<Room> .* app.socket.$/);
  });

  it('is offered for a component, a lazyDep and an rcDep, until they are stale', async () => {
    const chat = createChat();
    chat.openRoom('a');
    chat.registry.create((provider) => provider.app().stats());
    await show(chat);
    const offered = () =>
      names('').filter((name) => {
        fireEvent.click(box(name));
        return panel().queryByText('Invalidate');
      });
    expect(offered().sort()).toEqual([
      'app',
      'app.socket',
      'app.stats',
      'room("a")',
      'room("a").repo',
    ]);

    fireEvent.keyDown(box('app'), { key: 'Escape' });
    fireEvent.click(box('room("a").repo'));
    press();
    await pass(BATCH);
    expect(panel().queryByText('Invalidate')).toBeNull();
    expect(texts('.facts')).toEqual(['rcDep · 1 holder · stale']);
  });
});

describe('a refresh', () => {
  const NAME = 'app.notifications';

  async function showRefreshing() {
    const chat = createChat();
    const refresh = await chat.openInbox();
    await show(chat);
    refresh();
    await pass(BATCH);
    fireEvent.click(box(NAME));
    return chat;
  }

  it('is shown in flight, and leads to its successor', async () => {
    await showRefreshing();
    expect(labels('.row')).toEqual([
      `${NAME}, rcDep, 1 holder, refreshing`,
      `${NAME}, rcDep, 1 holder, loading`,
    ]);
    expect(rows()).toEqual([`refreshing ${NAME}`]);
    expect(texts('.note')).toEqual([
      `Refreshing. It goes on serving until a new ${NAME} has loaded.`,
    ]);

    fireEvent.click(all('.note button')[0]);
    expect(texts('.note')).toEqual([`Once it has loaded, it replaces the present ${NAME}.`]);
    expect(texts('.chains li')).toEqual([
      `inbox holds ${NAME}, which holds its successor ${NAME}.`,
    ]);
    expect(panel().queryByText('Invalidate')).toBeNull();
  });

  it('is told from an invalidation once it has taken over', async () => {
    const chat = await showRefreshing();
    chat.answer();
    await pass(BATCH);
    expect(rows()).toEqual([`stale ${NAME} refreshed`, `created ${NAME}`, `refreshing ${NAME}`]);
    expect(texts('.box .tag')).toEqual(['stale']);
    fireEvent.click(all('.row')[1]);
    expect(texts('.note')[0]).toMatch(/^It has replaced an older app.notifications/);
  });

  it('is failing until a build succeeds, with its error as text', async () => {
    const chat = await showRefreshing();
    chat.refuse('<b>500</b>\nand a stack');
    await pass(1000);
    expect(texts('.box .tag')).toEqual(['failing', 'loading']);
    expect(texts('.note')).toEqual([
      `Its refresh has failed once. It goes on serving, and a new ${NAME} is loading. Error: <b>500</b>`,
    ]);
    expect(all('b')).toEqual([]);
    for (let failures = 2; failures <= 4; failures++) {
      await pass(1000);
      chat.refuse('503');
    }
    await pass(BATCH);
    expect(texts('.note')).toEqual([
      'Its refresh has failed 4 times. It goes on serving, and will be tried again. Error: 503',
    ]);

    filterBy('fail');
    expect(labels('.row')).toEqual([`${NAME}, rcDep, 1 holder, failing`]);
    expect(rows().map((row) => row.split(' ')[0])).toEqual(Array(4).fill('failed'));
    await pass(1000);
    chat.answer();
    await pass(BATCH);
    expect(texts('.empty')).toEqual(['Nothing matches.']);
  });
});

describe('an exclusive name', () => {
  /** No camera finishes opening, so no event tells that one has begun to. */
  function createCameras(name = 'lens', parent = undefined) {
    const open = ({ signal }) =>
      new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
    class Provider extends ComponentProvider {
      app = this.componentWrapper(() => ({ camera: keyedDep(() => rcDep(exclusive(name, open))) }));
    }
    const provider = new Provider();
    const registry = new DependencyRegistry(provider, { parent });
    function ask(id) {
      const screen = registry.open(`screen ${id}`);
      screen.run(() => provider.app().camera(id));
      return screen;
    }
    return { registry, ask };
  }

  it('shows who has it and who waits, as the turn passes', async () => {
    const cameras = createCameras();
    const [a, b] = ['a', 'b', 'c'].map(cameras.ask);
    await show(cameras);
    expect(labels('.row')).toEqual([
      'app.camera("a"), rcDep, 1 holder, loading, exclusive',
      'app.camera("b"), rcDep, 1 holder, waiting',
      'app.camera("c"), rcDep, 1 holder, waiting',
    ]);
    fireEvent.click(box('app.camera("a")'));
    expect(texts('.note')).toEqual([
      'It has the exclusive name lens. app.camera(b) and 1 more wait for it to close.',
    ]);
    fireEvent.click(all('.note button')[0]);
    expect(texts('.note')).toEqual([
      'It waits for the exclusive name lens, which app.camera(a) has.',
    ]);

    a.dispose();
    await pass(BATCH);
    expect(texts('.note')).toEqual([
      'It has the exclusive name lens. app.camera(c) waits for it to close.',
    ]);
    fireEvent.click(box('app.camera("c")'));
    b.dispose();
    await pass(BATCH);
    expect(texts('.note')).toEqual(['It has the exclusive name lens.']);
  });

  it('shows each name of a dep that needs two', async () => {
    const cameras = createCameras();
    class Provider extends ComponentProvider {
      call = this.componentWrapper(() => ({
        media: rcDep(
          exclusive(
            'microphone',
            exclusive('lens', () => 'media'),
          ),
        ),
      }));
    }
    const provider = new Provider();
    const registry = new DependencyRegistry(provider, { parent: cameras.registry });
    cameras.ask('a');
    registry.open('screen').run(() => provider.call().media());
    await show({ registry });
    fireEvent.click(box('call.media'));
    expect(texts('.note')).toEqual([
      'It has the exclusive name microphone.',
      'It waits for the exclusive name lens, which another dep has.',
    ]);
  });

  it('follows a turn that comes from another registry', async () => {
    const parent = new DependencyRegistry();
    const first = createCameras('lens', parent).ask('a');
    const cameras = createCameras('lens', parent);
    cameras.ask('b');
    await show(cameras);
    fireEvent.click(box('app.camera("b")'));
    expect(texts('.note')).toEqual([
      'It waits for the exclusive name lens, which another dep has.',
    ]);
    first.dispose();
    await pass(POLL);
    expect(texts('.note')).toEqual(['It has the exclusive name lens.']);
  });

  it('is text, which the filter finds', async () => {
    const cameras = createCameras('<b>lens</b>');
    ['a', 'b'].forEach(cameras.ask);
    await show(cameras);
    filterBy('wait');
    expect(texts('.box .tag')).toEqual(['waiting']);
    filterBy('lens');
    expect(texts('.box .tag')).toEqual(['loading', 'waiting']);
    fireEvent.click(box('app.camera("a")'));
    expect(texts('.note > code')).toEqual(['<b>lens</b>']);
  });
});

describe('an eviction', () => {
  it('marks what is evicted, names the cause, and shows who has yet to let go', async () => {
    const chat = createChat({ keepAlive: 60_000 });
    const screen = chat.openRoom('a');
    chat.openRoom('b', 'other');
    await show(chat);
    chat.evictRoom('a');
    await pass(BATCH);
    filterBy('evicted');
    expect(labels('[data-status=evicted]').map((label) => label.split(',')[0])).toEqual([
      'room("a")',
      'room("a").model',
      'room("a").repo',
    ]);
    expect(rows().sort()).toEqual([
      'evicted room(a)',
      'evicted room(a).model with room(a)',
      'evicted room(a).repo with room(a)',
    ]);
    fireEvent.click(box('room("a").repo'));
    expect(texts('.note')[0]).toMatch(/^Evicted with room\(a\)\. It ends with its last user/);
    expect(texts('.chains li')).toEqual(['screen holds room(a).model, which holds room(a).repo.']);

    await screen.dispose();
    await pass(BATCH);
    expect(labels()).toEqual([]);
  });
});

describe('scopes', () => {
  it('show the arrows from the screens inside only when selected', async () => {
    const chat = createChat();
    RoomScope.open(chat.registry, 'a');
    await show(chat);
    const arrows = () => all('svg path').length;
    Pane.injectWith(RoomScope.open(chat.registry, 'a'), (room) => room.repo());
    await pass(BATCH);
    // From the empty opening to the scope, and to the room, the repo and the socket.
    expect(arrows()).toBe(4);
    fireEvent.click(box('scope room("a")'));
    expect(arrows()).toBe(5);
  });

  it('are drawn, and named in the chains that pass through them', async () => {
    const chat = createChat();
    await show(chat);
    Pane.injectWith(RoomScope.open(chat.registry, 'a'), () => {});
    await pass(BATCH);
    expect(texts('.card[data-kind=scope] :is(.caption, .title)')).toEqual(['scope', 'room(a)']);
    fireEvent.click(box('room("a")'));
    expect(texts('.chains li')).toEqual([
      expect.stringMatching(/ holds scope room\(a\), which holds room\(a\).$/),
    ]);
  });
});

describe('the timeline', () => {
  it('keeps the latest 200 entries, newest first, with durations', async () => {
    const chat = createChat();
    await show(chat);
    for (let id = 0; id < 100; id++) void chat.openRoom(id).dispose();
    await pass(BATCH);
    expect(rows()).toHaveLength(200);
    expect(rows().slice(0, 2)).toEqual(['disposed app', 'disposed room(99)']);
    expect(texts('.took')[0]).toMatch(/^[\d.]+ m?s$/);
  });

  it('marks what was built for a render that never committed', async () => {
    const { Gate } = createGate();
    const update = await show(createChat(), <Room id="a" />);
    await update(
      <Suspense>
        <Room id="b" />
        <Gate />
      </Suspense>,
    );
    expect(box('<Room> chat.room("b")').title).toContain('uncommitted');
    await update(null);
    await pass(2000);
    expect(rows()).toContain('disposed room(b).repo wasted');
    expect(rows()).toContain('disposed room(a).repo');
  });

  it('shows an aborted load as that, and not as a failure', async () => {
    const untilAborted = ({ signal }) =>
      new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
    class Provider extends ComponentProvider {
      app = this.componentWrapper(() => ({ load: rcDep(untilAborted) }));
    }
    const provider = new Provider();
    const registry = new DependencyRegistry(provider);
    await show({ registry });
    const lifetime = registry.open();
    lifetime.run(() => provider.app().load());
    await lifetime.dispose();
    await pass(BATCH);
    expect(rows().filter((row) => row.includes('app.load'))).toEqual(['aborted app.load']);
  });

  it('records while the panel is collapsed, and sets no timer', async () => {
    const chat = createChat();
    await show(chat, null, false);
    chat.openRoom('a');
    expect([labels(), vi.getTimerCount()]).toEqual([[], 0]);
    fireEvent.click(panel().getByText('Ninelives'));
    expect(rows()).toContain('created app.socket');
  });
});

describe('as a guest in an app', () => {
  it('makes one update of a burst of events, after it', async () => {
    const chat = createChat();
    await show(chat);
    act(() => ['a', 'b'].forEach((id) => chat.openRoom(id)));
    await pass(BATCH - 1);
    expect([labels(), vi.getTimerCount()]).toEqual([[], 1]);
    await pass(1);
    expect(labels()).toHaveLength(10);
  });

  it('updates a large graph less often', async () => {
    const chat = createChat();
    for (let id = 0; id < 500; id++) chat.openRoom(id);
    await show(chat);
    chat.openRoom(0);
    await pass(400);
    expect(texts('.total')).toEqual(['2,002 nodes']);
    await pass(200);
    expect(texts('.total')).toEqual(['2,004 nodes']);
  });

  it('renders nothing of the app’s, not even a suspended transition', async () => {
    const { registry } = createChat();
    const { Gate } = createGate();
    const rendered = vi.fn();
    let go;
    function App() {
      const [gone, setGone] = useState(false);
      go = () => startTransition(() => setGone(true));
      rendered();
      return gone && [<Room key="room" id="a" />, <Gate key="gate" />];
    }
    render(
      <Profiler id="app" onRender={rendered}>
        <RegistryProvider registry={registry}>
          <Suspense>
            <App />
          </Suspense>
        </RegistryProvider>
        <Devtools registry={registry} defaultOpen />
      </Profiler>,
    );
    await act(async () => go());
    rendered.mockClear();
    await pass(BATCH);
    fireEvent.click(box('app.socket'));
    await pass(4 * POLL);
    expect(texts('.chains li')[0]).toContain('(uncommitted) holds');
    expect(rendered).not.toHaveBeenCalled();
  });

  it('moves to a new registry, and forgets the old', async () => {
    const [first, second] = [createChat(), createChat()];
    first.openRoom('a');
    second.openRoom('b');
    const update = await show(first);
    fireEvent.click(box('app.socket'));
    await update(null, second.registry);
    first.openRoom('c');
    await pass(BATCH);
    expect(labels('[data-kind=component]').join()).toMatch(/^room\("b"\)[^"]*$/);
    expect([labels('[aria-pressed=true]'), rows()]).toEqual([[], []]);
  });

  it('leaves no timer or listener behind', async () => {
    const chat = createChat();
    await show(chat);
    await act(async () => cleanup());
    const now = vi.spyOn(Date, 'now'); // The timeline reads it at each event.
    chat.openRoom('a');
    expect(now).not.toHaveBeenCalled();
    expect(vi.getTimerCount()).toBe(0);
  });

  it('offers the Mermaid text of what the filter shows, where there is no clipboard', async () => {
    const chat = createChat();
    chat.openRoom('a');
    await show(chat);
    filterBy('model');
    await act(async () => fireEvent.click(panel().getByText('Copy as Mermaid')));
    const { value } = shadow().activeElement;
    expect(value).toMatch(/^flowchart LR\n.*screen.*model.*-->/s);
    expect(value).not.toContain('socket');
  });

  it('works with storage blocked', async () => {
    const refuse = () => expect.unreachable('Blocked');
    vi.stubGlobal('sessionStorage', { getItem: refuse, setItem: refuse });
    await show(createChat(), null, false);
    fireEvent.click(panel().getByText('Ninelives'));
    expect(texts('.empty')).toEqual(['Nothing is alive.']);
  });

  it('hydrates cleanly', async () => {
    const element = <Devtools registry={createChat().registry} defaultOpen />;
    const container = document.body.appendChild(document.createElement('div'));
    container.innerHTML = renderToString(element);
    const host = container.firstChild;
    await act(async () => render(element, { container, hydrate: true }));
    expect(shadow().host).toBe(host);
    expect(texts('.empty')).toEqual(['Nothing is alive.']);
  });

  it('names the fault when it is given no registry', async () => {
    console.error.mockImplementation(() => {});
    window.addEventListener('error', (event) => event.preventDefault()); // For React 18.
    expect(() => render(<Devtools />)).toThrow(/BAD_ARGUMENT.*DependencyRegistry/);
    await pass(0);
    console.error.mockClear();
  });
});
