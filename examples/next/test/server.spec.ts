import { expect, test } from '@playwright/test';
import { writeFile } from 'node:fs/promises';
import { get } from 'node:http';
import type { PatternName } from './fixture/patterns';
import { alive, closed, opened, servicesOf } from './support/ledger';
import { FIXTURE, serve, type Server } from './support/next';

let server: Server;

test.beforeEach(async () => void (server = await serve('start', FIXTURE)));
test.afterEach(async () => {
  await writeFile(
    test.info().outputPath('server.log'),
    [...server.errors, ...server.log].join('\n'),
  );
  await server.stop('SIGKILL'); // Otherwise Next waits for any render that is still at a gate.
});

/** A request whose HTML can be read while it streams. */
function visit(path: string, headers = {}) {
  const state = { html: '', status: 0, complete: false, abort: () => void request.destroy() };
  const request = get(server.url + path, { headers, agent: false }, (response) => {
    state.status = response.statusCode!;
    response.setEncoding('utf8');
    response.on('data', (chunk) => (state.html += chunk)).on('end', () => (state.complete = true));
  });
  request.on('error', () => {}); // Aborting causes one. Any other shows as missing HTML.
  return state;
}

const poll = <T>(read: () => T) => expect.poll(read, { intervals: [25] });
const loadsAt = (gate: string) => server.log.filter((line) => line === `waiting ${gate}`).length;
const openGate = (gate: string) => fetch(`${server.url}/control`, { method: 'POST', body: gate });
const openRequests = async () => (await (await fetch(`${server.url}/control`)).json()).openRequests;

async function expectNothingLeft() {
  await poll(openRequests).toBe(0);
  await poll(() => alive(server.log)).toEqual([]);
  await server.stop();
  expect(closed(server.log).sort()).toEqual(opened(server.log));
  expect(server.errors).toEqual([]);
}

/**
 * Has 60 users stream the same room at once. Every third leaves mid-load, and the others finish.
 * Gives what is wrong once the server has stopped, so that nothing can still be on its way.
 */
async function auditCrowd(pattern: PatternName) {
  const crowd = Array.from({ length: 60 }, (_, i) => ({
    user: `user${i}`,
    leaves: i % 3 === 2,
    page: visit(`/${pattern}/user${i}/streamed`),
  }));
  const staying = crowd.filter(({ leaves }) => !leaves);
  await poll(() => crowd.every(({ page }) => page.html.includes('Loading the history'))).toBe(true);

  for (const { leaves, page } of crowd) if (leaves) page.abort();
  await poll(openRequests).toBe(staying.length);
  // The loads of those who left are never let through. With one registry, any may be the one load.
  for (const { user } of pattern === 'InModule' ? crowd : staying.toReversed())
    await openGate(user);
  await poll(() => staying.every(({ page }) => page.complete)).toBe(true);
  await poll(openRequests).toBe(0);
  await server.stop();

  const usersIn = (html: string) => [...new Set(html.match(/user\d+/g))].join();
  return {
    shared: crowd.filter(({ user, page }) => usersIn(page.html) !== user).length,
    incomplete: staying.filter(({ page }) => !/<li>Load \d+ for/.test(page.html)).length,
    handedOver: staying.filter(({ page }) => /data-ninelives[^<]*"Load \d+ for/.test(page.html))
      .length,
    built: opened(server.log).length,
    disposed: closed(server.log).length,
    leaked: alive(server.log).length,
    errors: server.errors,
  };
}

for (const pattern of ['Recommended', 'Copied'] as const) {
  test(`${pattern}: concurrent requests share nothing and leave nothing, even if aborted`, async () => {
    expect(await auditCrowd(pattern)).toEqual({
      shared: 0,
      incomplete: 0,
      handedOver: pattern === 'Recommended' ? 40 : 0,
      built: 180,
      disposed: 180,
      leaked: 0,
      errors: [],
    });
  });
}

test('the same audit catches a registry in useState leaking', async () => {
  expect(await auditCrowd('InState')).toMatchObject({ shared: 0, built: 180, leaked: 180 });
});

test('the same audit catches a registry in a module being shared', async () => {
  expect(await auditCrowd('InModule')).toMatchObject({ shared: 59, built: 3, leaked: 3 });
});

test('services outlast the shell, and end in order when the visitor leaves', async () => {
  const page = visit('/Recommended/a/streamed');
  await poll(() => page.html).toContain('Loading the history');
  expect(await openRequests()).toBe(1);
  await poll(() => alive(server.log)).toEqual(servicesOf('a', 'cats'));
  page.abort();
  await expectNothingLeft();
  expect(closed(server.log).at(-1)).toBe('a: session');
});

test('a request aborted before its shell ends when the shell is done', async () => {
  const page = visit('/Recommended/a/blocking');
  await poll(() => loadsAt('a')).toBe(1);
  page.abort();
  await poll(openRequests).toBe(0);
  await openGate('a');
  await expectNothingLeft();
});

test('a shell that never finishes is given up, but only after its response has closed', async () => {
  const [patient, leaving] = [visit('/Impatient/a/blocking'), visit('/Impatient/b/blocking')];
  await poll(() => loadsAt('a') + loadsAt('b')).toBe(2);
  leaving.abort();
  await poll(() => alive(server.log)).toEqual(['a: history cats', 'a: session']);
  await openGate('a');
  await poll(() => patient.html).toContain('Load 1 for a');
  await expectNothingLeft();
});

test('a provider below a Suspense boundary ends with the request', async () => {
  const page = visit('/late/a');
  await poll(() => page.html).toContain('Waiting for the provider');
  await openGate('a-provider');
  await poll(() => loadsAt('a')).toBe(1);
  await openGate('a');
  await poll(() => page.html).toContain('Load 1 for a');
  await expectNothingLeft();
});

for (const [route, status] of Object.entries({ broken: 500, redirected: 307 })) {
  test(`a ${route} page leaves nothing`, async () => {
    const page = visit(`/Recommended/a/${route}`);
    await poll(() => page.status).toBe(status);
    await poll(() => closed(server.log)).toContain('a: session');
    await poll(() => alive(server.log)).toEqual([]);
  });
}

for (const pattern of ['Recommended', 'Copied']) {
  test(`${pattern}: scopes give their keys on the server, and end with the request`, async () => {
    const page = visit(`/${pattern}/a/scopes`);
    await poll(() => loadsAt('a')).toBe(2);
    await openGate('a');
    await poll(() => page.complete).toBe(true);
    expect(page.html.match(/(?<=<h1>a in #)\w+/g)).toEqual(['dogs', 'cats', 'cats']);
    expect(page.html.match(/<li>Load \d for a/g)).toHaveLength(3);
    await expectNothingLeft();
    const once = new Set([...servicesOf('a', 'cats'), ...servicesOf('a', 'dogs')]);
    expect(opened(server.log)).toEqual([...once].sort());
  });

  test(`${pattern}: a scope's screen that comes after the visitor has left is silent`, async () => {
    const page = visit(`/${pattern}/a/delayed`);
    await poll(() => page.html).toContain('Waiting for the screen');
    page.abort();
    await poll(openRequests).toBe(0);
    await openGate('screen');
    await expectNothingLeft();
    expect(opened(server.log)).toEqual([]);
  });
}

test('a client-side navigation builds nothing on the server', async () => {
  const response = await fetch(`${server.url}/Recommended/a/streamed`, { headers: { RSC: '1' } });
  expect(response.headers.get('content-type')).toContain('text/x-component');
  expect(await response.text()).toContain('requestId');
  await expectNothingLeft();
  expect(opened(server.log)).toEqual([]);
});

test('Turbopack gives import and require one copy', async () => {
  expect(await (await fetch(`${server.url}/copies`)).json()).toBe(1);
});

test.describe('a cached page', () => {
  const html = async (path: string) => (await fetch(server.url + path)).text();

  /** Next keeps cached pages on disk, so each test takes a user of its own. */
  const newUser = () => crypto.randomUUID();

  async function fillCache(path: string, user: string) {
    const first = html(path);
    await poll(() => loadsAt(user)).toBe(1);
    await openGate(user);
    expect(await first).toContain('<li>Load 1 for');
  }

  for (const pattern of ['Recommended', 'Copied']) {
    test(`${pattern}: is regenerated after the stale response has closed`, async () => {
      const user = newUser();
      const path = `/${pattern}/${user}/cached`;
      await fillCache(path, user);
      await poll(() => html(path).then(() => loadsAt(user))).toBe(2);
      await poll(openRequests).toBe(0);
      await poll(() => alive(server.log)).toEqual(servicesOf(user, 'cats'));
      await openGate(user);
      await poll(() => alive(server.log)).toEqual([]);
      await poll(() => html(path)).toContain('<li>Load 2 for');
      expect(server.errors).toEqual([]);
    });
  }

  test('is finished for the next visitor if the first has left', async () => {
    const user = newUser();
    const path = `/Recommended/${user}/cached`;
    const first = visit(path);
    await poll(() => loadsAt(user)).toBe(1);
    first.abort();
    await poll(openRequests).toBe(0);
    await openGate(user);
    await poll(() => alive(server.log)).toEqual([]);
    expect(await html(path)).toContain('<li>Load 1 for');
  });

  test('fails to regenerate if after() alone ends the registry', async () => {
    const user = newUser();
    const path = `/AfterOnly/${user}/cached`;
    await fillCache(path, user);
    await poll(() => html(path).then(() => server.errors.join())).toContain('ENDED');
    expect(await html(path)).toContain('<li>Load 1 for');
  });
});
