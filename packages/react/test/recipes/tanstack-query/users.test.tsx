import { invalidate } from '@ninelives/core';
import { inspect } from '@ninelives/core/inspect';
import { onlineManager } from '@tanstack/react-query';
import { describe, expect, test } from 'vitest';
import { until } from '../support.js';
import { signOut } from './app.js';
import { backend } from './backend.js';
import { AddIssue, LiveBadge } from './issues.js';
import { listOf, nextCall, startApp, takeCalls } from './support.js';

describe('an expired token', () => {
  test('is renewed once for all requests, and neither the page nor the socket notices', async () => {
    const { show, shows, shown, client } = startApp();
    show(
      <>
        {listOf('a')}
        {listOf('b')}
        <LiveBadge />
      </>,
    );
    await shows('a1 for ann', 'b1 for ann', 'Live');
    const queries = await client();
    await until(() => expect(queries.isFetching()).toBe(0));
    shown.length = 0;

    backend.valid.clear();
    backend.issues = { a: ['a2'], b: ['b2'] };
    await queries.invalidateQueries();
    await shows('a2 for ann', 'b2 for ann', 'Live');
    expect(backend.tokens).toEqual(['ann#1', 'ann#2']);
    expect(shown).not.toContain('Loading…');
    expect(backend.connections.map(({ signal }) => signal.aborted)).toEqual([false]);
  });

  test('fails its request if it cannot be renewed, and the next request tries again', async () => {
    const { show, shows, client } = startApp();
    const queries = await client();
    queries.setQueryDefaults(['issues'], { retry: false });
    backend.valid.clear();
    backend.refusesRenewals = true;
    show(listOf('a'));
    await shows('No renewal');

    backend.refusesRenewals = false;
    await queries.invalidateQueries();
    await shows('a1 for ann');
  });
});

describe('a new client', () => {
  test("gives the next user their own issues, and never the last one's", async () => {
    const { show, shows, shown } = startApp();
    show(listOf('a'));
    await shows('a1 for ann');
    shown.length = 0;

    show(listOf('a'), 'bob');
    await shows('a1 for bob');
    expect(shown).not.toContain('a1 for ann');
  });

  test('for the same user takes over the mounted queries, and the old one is emptied', async () => {
    const { show, shows, client, provider } = startApp();
    show(listOf('a'));
    await shows('a1 for ann');
    const old = await client();

    backend.issues.a = ['secret'];
    invalidate(provider.user, 'ann');
    await shows('secret for ann');
    await until(() => expect(old.getQueryCache().getAll()).toEqual([]));

    takeCalls();
    backend.issues.a = ['later'];
    await (await client()).invalidateQueries();
    await shows('later for ann');
    expect(takeCalls()).toEqual(['ann#2 GET /issues/a']);
  });
});

describe('signing out', () => {
  test('empties the cache, closes the socket, and leaves nothing alive', async () => {
    const { show, shows, render, client, session, registry } = startApp();
    show(
      <>
        {listOf('a')}
        <LiveBadge />
      </>,
    );
    await shows('a1 for ann', 'Live');
    const queries = await client();

    await signOut(session);
    render(null);
    await until(() => expect(queries.getQueryCache().getAll()).toEqual([]));
    expect(backend.connections[0].signal.aborted).toBe(true);
    expect(inspect(registry).nodes.filter(({ kind }) => kind === 'component')).toEqual([]);
  });

  test('does not sign in again for a refetch while the screens are leaving', async () => {
    const { show, shows, client, session } = startApp();
    show(listOf('a'));
    await shows('a1 for ann');
    const queries = await client();

    await signOut(session);
    await queries.invalidateQueries();
    expect(backend.tokens).toEqual(['ann#1']);
  });

  test('aborts a save, which settles with its own error after the user has ended', async () => {
    const { show, shows, leaveScope, click, client, session, errors } = startApp();
    show(<AddIssue project="a" />);
    await shows('Add to a');
    backend.isSlow = true;
    click();
    const call = await nextCall();
    const [save] = (await client()).getMutationCache().getAll();

    await leaveScope();
    expect(call.signal.aborted).toBe(false);
    await signOut(session);
    expect(call.signal.aborted).toBe(true);
    // If its `onSettled` threw, Query would leave an unhandled rejection, and Vitest would fail.
    await until(() => expect(save.state.error).toBe(call.signal.reason));
    expect(errors).toEqual([]);
  });

  test('drops a save that waits for the network, so the next user does not send it', async () => {
    const { show, shows, click, client, session } = startApp();
    show(<AddIssue project="a" />);
    await shows('Add to a');
    onlineManager.setOnline(false);
    click();
    await shows('Waiting');
    const saves = (await client()).getMutationCache();

    await signOut(session);
    show(listOf('a'), 'bob');
    await until(() => expect(saves.getAll()).toEqual([]));
    onlineManager.setOnline(true);
    await shows('a1 for bob');
    expect(takeCalls()).toEqual(['bob#2 GET /issues/a']);
  });
});
