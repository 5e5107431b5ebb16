// Query calls a queryFn or a mutationFn when it likes, whether or not a screen holds the services.
import { invalidate } from '@ninelives/core';
import { inspect } from '@ninelives/core/inspect';
import { onlineManager } from '@tanstack/react-query';
import { describe, expect, test } from 'vitest';
import { until } from '../support.js';
import { backend } from './backend.js';
import { AddIssue, History } from './issues.js';
import { listOf, nextCall, startApp, takeCalls } from './support.js';

test('a queryFn holds an rcDep for as long as its request takes', async () => {
  const { show, shows, registry } = startApp();
  const hasRepo = () => inspect(registry).nodes.some(({ name }) => name.endsWith('repo'));
  backend.isSlow = true;
  show(listOf('a'));
  await until(() => expect(hasRepo()).toBe(true));

  (await nextCall()).answer();
  await shows('a1 for ann');
  expect(hasRepo()).toBe(false);
});

test('a search that is left is aborted, and going back makes no request', async () => {
  const { show, shows } = startApp();
  show(listOf('a'));
  await shows('a1 for ann');

  backend.isSlow = true;
  show(listOf('b'));
  const { signal } = await nextCall();
  takeCalls();
  show(listOf('a'));
  await shows('a1 for ann');
  await until(() => expect(signal.aborted).toBe(true));
  expect(takeCalls()).toEqual([]);
});

test('a query that no screen shows can be fetched again', async () => {
  const { show, shows, leaveScreens, client } = startApp();
  show(listOf('a'));
  await shows('a1 for ann');
  await leaveScreens();

  backend.issues.a = ['a2'];
  const queries = await client();
  await queries.refetchQueries();
  expect(queries.getQueryData(['issues', { project: 'a' }])).toEqual(['a2 for ann']);
});

test('a refetch in the tick that replaces the API client uses the new one', async () => {
  const { show, shows, client, session, provider } = startApp();
  show(listOf('a'));
  await shows('a1 for ann');
  const queries = await client();
  takeCalls();

  invalidate(session.run(() => provider.user('ann')).api);
  await queries.invalidateQueries();
  expect(takeCalls()).toEqual(['ann#2 GET /issues/a']);
});

test('a save reloads the list', async () => {
  const { show, shows, click } = startApp();
  show(
    <>
      {listOf('a')}
      <AddIssue project="a" />
    </>,
  );
  await shows('a1 for ann', 'Add to a');
  click();
  await shows('a1 for ann, new for ann', 'Add to a');
});

describe('a save made offline reaches its project', () => {
  async function saveOffline(moveOn: (app: ReturnType<typeof startApp>) => Promise<unknown>) {
    const app = startApp();
    app.show(<AddIssue project="a" />);
    await app.shows('Add to a');
    onlineManager.setOnline(false);
    app.click();
    await app.shows('Waiting');
    await moveOn(app);

    onlineManager.setOnline(true);
    await until(() => expect(backend.issues).toEqual({ a: ['a1', 'new'], b: ['b1'] }));
  }

  test('though its screen has gone', () => saveOffline((app) => app.leaveScreens()));

  test('though its screen has moved to another project', () =>
    saveOffline(({ show, shows }) => {
      show(<AddIssue project="b" />);
      return shows('Add to b');
    }));
});

test('a further page that fails leaves the pages that have loaded', async () => {
  const { show, shows, click, client } = startApp();
  (await client()).setQueryDefaults(['history'], { retry: false });
  show(<History />);
  await shows('page 1', 'Load more');

  backend.failsRequests = true;
  click();
  await shows('page 1', 'Try again');
  backend.failsRequests = false;
  click();
  await shows('page 1, page 2', 'Load more');
});
