import { describe } from 'vitest';
import { noReadAfterAwait as rule } from '../src/rules/no-read-after-await.js';
import { cases, marks, withoutTypes, withTypes } from './testers.js';

const inBuilder = (code: string) => `
import { withLifetime } from '@ninelives/api';
import { ComponentProvider, currentLifetime, exclusive, lazyDep, rcDep } from '@ninelives/core';
import { AppProvider } from './app-provider.js';
class Provider extends AppProvider {
  user = this.componentWrapper(() => {
    const user = currentLifetime();
    const http = lazyDep(() => new Http());
    const repo = rcDep(() => new Repo());
    ${code}
  });
}`;
const silent = (code: string) => ({ code: inBuilder(code) });

describe.each([
  ['without types', withoutTypes],
  ['with types', withTypes],
])('%s', (_, tester) => {
  tester.run('a function that is given a lifetime', rule, {
    valid: cases(
      {
        'reads first':
          'withLifetime(user, async () => { const it = repo(); await x; it.save(); });',
        'is started after an await':
          'rcDep(async () => { await x; return withLifetime(user, () => repo().list()); });',
        'is a dep': 'rcDep(async () => { await x; return withLifetime(user, repo); });',
        'reads first, in exclusive': "rcDep(exclusive('db', async () => open(http(), await x)));",
      },
      silent,
    ),
    invalid: cases(
      { withLifetime: 'withLifetime(user, ', exclusive: "exclusive('db', " },
      (start) => ({
        ...marks(inBuilder(`${start}async () => [await x, «http()»]);`), 'lateRead' as const),
        output: inBuilder(`${start}async (lifetime) => [await x, lifetime.run(http)]);`),
      }),
    ),
  });

  tester.run("Query's functions", rule, {
    valid: cases(
      {
        'use withLifetime':
          'return { queryFn: ({ signal }) => withLifetime(user, () => repo().list(signal), { signal }) };',
        'use it after an await':
          'return { mutationFn: async () => { await x; return withLifetime(user, () => repo().save()); } };',
        'use it by way of a helper':
          'const call = (work) => withLifetime(user, work); return { queryFn: () => call(() => repo()) };',
        'use run': 'return { queryFn: () => user.run(repo).list() };',
        'use a value that was read before':
          'const it = repo(); return { queryFn: () => it.list() };',
        'read nothing': 'return { queryKey: [http().base], queryFn: () => fetch(url) };',
        'are taken apart': 'const { queryFn = repo } = options;',
      },
      silent,
    ),
    invalid: [
      ...cases(
        {
          'read an rcDep': 'return { queryFn: () => «repo()».list() };',
          'read a lazyDep': 'return { mutationFn: (text) => «http()».post(text) };',
          'read a component': 'return { queryFn: () => «this.app().socket()» };',
          'read after an await': 'return { async queryFn() { await x; return «repo()».list(); } };',
          'read in a callback': 'return { queryFn: () => ids.map((id) => «repo()».get(id)) };',
          'may be skipped': 'return { queryFn: id ? () => «repo()».get(id) : skipToken };',
          'call a helper': 'const list = () => repo().list(); return { queryFn: () => «list()» };',
          'are a dep': 'return { queryFn: «repo» };',
          'have a name': 'const queryFn = () => repo().list(); return { «queryFn» };',
          'seek a lifetime too late':
            'return { queryFn: () => withLifetime(«currentLifetime()», () => repo()) };',
        },
        (code) => marks(inBuilder(code), 'inQuery' as const),
      ),
      {
        name: 'read after an await in withLifetime',
        ...marks(
          inBuilder('({ queryFn: () => withLifetime(user, async (it) => [await x, «repo()»]) });'),
          'lateRead',
        ),
        output: inBuilder(
          '({ queryFn: () => withLifetime(user, async (it) => [await x, it.run(repo)]) });',
        ),
      },
    ],
  });
});
