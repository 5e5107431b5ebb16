// @vitest-environment node
import {
  RegistryProvider,
  ScopeProvider,
  useInjected,
  useSuspenseInjected,
} from '@ninelives/react';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setImmediate as turn } from 'node:timers/promises';
import { Fragment, StrictMode, Suspense } from 'react';
import { renderToPipeableStream, renderToString } from 'react-dom/server';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import {
  Chat,
  createChat,
  DraftChat,
  DraftScope,
  LazyChat,
  RoomScope,
  ScopedChat,
} from './support/chat.js';

/** Every request asks for the same room, so only its ledger tells whose a value is. */
const show = (value) => <p>{`${value.use('a render')} for ${value.ledger.owner};`}</p>;
const Room = ({ injector = Chat }) => show(useInjected(injector, 'room', 'a'));
const Load = ({ method }) => show(useSuspenseInjected(Chat, method, 'a'));

const page = (
  <main>
    <Room />
    <Suspense fallback="loading">
      <Room />
      <Load method="history" />
      <Load method="members" />
    </Suspense>
    <Suspense fallback="loading">
      <Load method="history" />
      <Room injector={LazyChat} />
    </Suspense>
  </main>
);

beforeEach(() => {
  vi.spyOn(globalThis, 'setTimeout');
  vi.spyOn(globalThis, 'setInterval');
  vi.spyOn(console, 'error');
  vi.spyOn(console, 'warn');
});

afterEach(() => {
  try {
    for (const spy of [setTimeout, setInterval, console.error, console.warn]) {
      expect(spy).not.toHaveBeenCalled();
    }
  } finally {
    vi.restoreAllMocks();
    vi.unstubAllGlobals();
  }
});

describe.each([
  ['without StrictMode', Fragment],
  ['in StrictMode', StrictMode],
])('%s', (_, Mode) => {
  function begin(owner) {
    const app = createChat();
    app.ledger.owner = owner;
    const provide = (node) => (
      <Mode>
        <RegistryProvider registry={app.registry}>{node}</RegistryProvider>
      </Mode>
    );
    return { ...app, owner, provide };
  }

  function stream(owner, node = page) {
    const app = begin(owner);
    const errors = [];
    const body = new PassThrough();
    const { pipe, abort } = renderToPipeableStream(app.provide(node), {
      onShellReady: () => pipe(body),
      onError: (error) => void errors.push(error),
    });
    const response = {
      ...app,
      errors,
      abort,
      waiting: () => [...app.requests, ...app.chunks].filter(({ settled }) => !settled),
    };
    void text(body).then(async (html) => {
      response.html = html;
      await app.registry.dispose();
      response.closed = true;
    });
    return response;
  }

  test('a string has its values, which last until the registry is disposed', async () => {
    const { provide, registry, ledger } = begin('me');
    expect(renderToString(provide(<Room />))).toBe('<p>model a for me;</p>');
    await turn();
    expect(ledger.alive()).toEqual(['model a', 'repo a', 'socket']);
    await registry.dispose();
    expect([ledger.alive(), ledger.faults]).toEqual([[], []]);
  });

  test('200 interleaved requests, some aborted or failed, share nothing and leave nothing', async () => {
    const fates = ['served', 'aborted', 'served', 'failed', 'served'];
    const fateOf = ({ owner }) => fates[owner % fates.length];
    const responses = [];
    let mostAtOnce = 0;

    for (let round = 0; responses.length < 200 || responses.some((r) => !r.closed); round++) {
      for (let i = 0; i < 50 && responses.length < 200; i++) {
        responses.push(stream(responses.length));
      }
      await turn();
      mostAtOnce = Math.max(mostAtOnce, responses.filter(({ closed }) => !closed).length);

      // Each request has its own pace, and its own order of answers.
      for (const response of responses.filter(({ owner }) => round % (3 + (owner % 7)) === 2)) {
        const waiting = response.waiting();
        const next = waiting[response.owner % waiting.length];
        if (!next) continue;
        const midway = response.requests.some(({ settled }) => settled);
        if (fateOf(response) === 'aborted' && midway && !response.aborted) {
          response.aborted = true;
          response.abort(new Error(`aborted ${response.owner}`));
        } else if (response.aborted && response.html === undefined) {
          continue;
        } else if (fateOf(response) === 'failed') {
          next.reject(new Error(`failed ${response.owner}`));
        } else {
          next.resolve();
        }
      }
    }

    expect(mostAtOnce).toBeGreaterThan(150);
    for (const response of responses) {
      const { owner, html, ledger, errors, requests, chunks } = response;
      const fate = fateOf(response);
      const owners = [...html.matchAll(/ for (\d+);/g)].map((match) => Number(match[1]));
      expect(new Set(owners)).toEqual(new Set([owner]));
      expect(owners.length === 6).toBe(fate === 'served');
      expect([...new Set(errors.map(({ message }) => message))]).toEqual(
        fate === 'served' ? [] : [`${fate} ${owner}`],
      );
      const loads = [...requests.map(({ name }) => name), ...chunks.map(() => 'chunk')];
      expect(loads).toEqual([...new Set(loads)]);
      expect([ledger.built('socket'), ledger.alive(), ledger.faults]).toEqual([1, [], []]);
    }
  }, 60_000);

  test('scopes, private ones too, stream with one load each, and end with the registry', async () => {
    const Scoped = ({ injector }) => show(useSuspenseInjected(injector, 'history'));
    const response = stream(
      'me',
      <main>
        <ScopeProvider scope={RoomScope} value="x">
          <Suspense children={<Scoped injector={ScopedChat} />} />
          <ScopeProvider scope={DraftScope} children={<Scoped injector={DraftChat} />} />
        </ScopeProvider>
      </main>,
    );
    while (!response.closed) {
      await turn();
      response.waiting()[0]?.resolve();
    }
    expect(response.html).toMatch(/history x for me.*history draft1 for me/s);
    expect(response.requests).toHaveLength(2);
    expect([response.errors, response.ledger.alive()]).toEqual([[], []]);
  });

  test('a polyfilled window sets no timer, so a slow stream finds its values alive', async () => {
    vi.stubGlobal('window', {});
    const response = stream('me');
    while (!response.closed) {
      await turn();
      response.waiting()[0]?.resolve();
    }
    expect(response.html.match(/ for me;/g)).toHaveLength(6);
    expect([response.errors, response.ledger.faults]).toEqual([[], []]);
  });

  test('an argument that is new at each retry ends in UNSTABLE, after 10 requests at most', async () => {
    console.warn.mockImplementation(() => {});
    const Unstable = () => show(useSuspenseInjected(Chat, 'history', 'a', new Set()));
    const response = stream('me', <main children={<Suspense children={<Unstable />} />} />);
    while (!response.closed) {
      await turn();
      for (const request of response.waiting()) request.resolve();
    }
    expect(response.errors).toMatchObject([{ code: 'UNSTABLE' }]);
    expect(response.requests.length).toBeLessThanOrEqual(10);
    console.warn.mockClear();
  });

  test('the end of an aborted request aborts its load, and closes what still arrives', async () => {
    const response = stream(
      'me',
      <div>
        <Suspense children={<Load method="history" />} />
      </div>,
    );
    const { requests, ledger } = response;
    while (!requests.length) await turn();
    response.abort();
    while (response.html === undefined) await turn();
    expect(requests[0].signal.aborted).toBe(true);

    requests[0].resolve();
    while (!response.closed) await turn();
    expect([ledger.built('history a'), ledger.alive(), ledger.faults]).toEqual([1, [], []]);
  });
});
