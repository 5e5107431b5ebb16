import { ScopeProvider, useInjectedCallback, useSuspenseInjected } from '@ninelives/react';
import { Suspense, useEffect } from 'react';
import { expect, test } from 'vitest';
import { mountApp, until } from './support.js';
import { createTasks, ProjectScope, TasksInjector } from './tasks.js';

/** The list whose effects ran last. By then, the screen has let go of the one before. */
let settled: string;

function Tasks({ onSaved }: { onSaved(): void }) {
  const tasks = useSuspenseInjected(TasksInjector, 'list');
  const add = useInjectedCallback(TasksInjector, 'add');
  useEffect(() => void (settled = tasks.join(' ')));
  return <button onClick={() => add('new').then(onSaved)}>{tasks.join(' ')}</button>;
}

async function startSaving() {
  const { registry, requests, requestAt } = createTasks();
  const saves: string[] = [];
  const project = (id: string) => (
    <ScopeProvider scope={ProjectScope} value={id}>
      <Suspense fallback={<p>loading</p>}>
        <Tasks onSaved={() => saves.push(id)} />
      </Suspense>
    </ScopeProvider>
  );
  const { render, lines, shown, click } = mountApp(registry, project('a'));
  async function answer(index: number, text: string) {
    (await requestAt(index)).answer(text);
    await until(() => expect([settled, ...lines()]).toEqual([text, text]));
  }
  await answer(0, 'old');
  shown.length = 0;
  click();
  return {
    answer,
    requestAt,
    saves,
    shown,
    open: (id: string) => render(project(id)),
    asked: () => requests.map(({ what }) => what),
  };
}

test('a save is done when the new list has come, and the old one stays up until then', async () => {
  const { answer, requestAt, saves, shown, asked } = await startSaving();
  (await requestAt(1)).answer('saved');
  await requestAt(2);
  expect(saves).toEqual([]);

  await answer(2, 'old new');
  expect(saves).toEqual(['a']);
  expect(shown).toEqual(['old new']);
  expect(asked()).toEqual(['list a', 'add new to a', 'list a']);
});

test('a save reaches its own project, though the user has moved to another', async () => {
  const { answer, requestAt, saves, open, asked } = await startSaving();
  open('b');
  await answer(2, 'other');
  (await requestAt(1)).answer('saved');
  await until(() => expect(saves).toEqual(['a']));
  expect(asked()).toEqual(['list a', 'add new to a', 'list b']);

  open('a');
  await answer(3, 'old new');
  expect(asked().slice(3)).toEqual(['list a']);
});
