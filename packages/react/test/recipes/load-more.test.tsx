import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, keyedDep, rcDep, refresh } from '@ninelives/core';
import { useSuspenseInjected } from '@ninelives/react';
import { startTransition, Suspense, useState } from 'react';
import { expect, test } from 'vitest';
import { createBackend, mountApp, until } from './support.js';

const { requests, request } = createBackend();
const stored = ['b', 'c', 'd', 'e', 'f'];

/** Gives the two tasks that follow a cursor. */
async function fetchPage(after: string, signal: AbortSignal) {
  await request(after, signal);
  const rest = stored.filter((task) => task > after);
  return { tasks: rest.slice(0, 2), next: rest.length > 2 ? rest[1] : undefined };
}

const TasksInjector = new Injector<{
  page(after: string): ReturnType<typeof fetchPage>;
}>('tasks');

class AppProvider extends ComponentProvider {
  readonly list = this.componentWrapper(() => ({
    page: keyedDep((after: string) => rcDep(({ signal }) => fetchPage(after, signal))),
  }));
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(TasksInjector, (provider) => provider.list());

function Rows({ tasks }: { tasks: string[] }) {
  return tasks.map((task) => <p key={task}>{task}</p>);
}

function Pages({ after = '' }: { after?: string }) {
  const { tasks, next } = useSuspenseInjected(TasksInjector, 'page', after);
  const [isOpen, setOpen] = useState(false);
  const more = <button onClick={() => startTransition(() => setOpen(true))}>Load more</button>;
  return (
    <>
      <Rows tasks={tasks} />
      {next && (isOpen ? <Pages after={next} /> : more)}
    </>
  );
}

test('each click loads one page, and a refresh follows the new cursors, with no fallback', async () => {
  const { lines, shown, click } = mountApp(
    registry,
    <Suspense fallback={<p>loading</p>}>
      <Pages />
    </Suspense>,
  );
  const answerUntil = (expected: string) =>
    until(() => {
      for (const { answer } of requests) answer('');
      expect(lines().join(' ')).toBe(expected);
    });
  await answerUntil('b c Load more');
  shown.length = 0;

  click();
  await answerUntil('b c d e Load more');
  click();
  await answerUntil('b c d e f');
  expect(requests.map(({ what }) => what)).toEqual(['', 'c', 'e']);

  stored.unshift('a');
  const { page } = registry.create((provider) => provider.list());
  void refresh(page);
  await answerUntil('a b c d e f');
  expect(shown).not.toContain('loading');
  const open = () => requests.filter(({ signal }) => !signal!.aborted).map(({ what }) => what);
  await until(() => expect(open()).toEqual(['', 'b', 'd']));
});
