import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, invalidate, lazyDep } from '@ninelives/core';
import { useInjectedCallback, useSuspenseInjected } from '@ninelives/react';
import { Suspense, useTransition } from 'react';
import { expect, test } from 'vitest';
import { createBackend, mountApp, until } from './support.js';

const { requests, request: fetchHistory } = createBackend();

const ChatInjector = new Injector<{
  history(id: string): Promise<string>;
  refresh(id: string): void;
}>('chat');

class AppProvider extends ComponentProvider {
  readonly room = this.componentWrapper((id: string) => ({
    history: lazyDep(({ signal }) => fetchHistory(id, signal)),
  }));
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(ChatInjector, (provider) => ({
  history: (id) => provider.room(id).history(),
  refresh: (id) => invalidate(provider.room(id).history),
}));

function RefreshButton({ id }: { id: string }) {
  const refresh = useInjectedCallback(ChatInjector, 'refresh');
  const [isPending, startTransition] = useTransition();
  const onClick = () => startTransition(() => void refresh(id));
  return <button onClick={onClick}>{isPending ? 'Refreshing' : 'Refresh'}</button>;
}

function History({ id }: { id: string }) {
  return <p>{useSuspenseInjected(ChatInjector, 'history', id)}</p>;
}

test("one request renews all of a room's screens, which stay up meanwhile", async () => {
  const { lines, click } = mountApp(
    registry,
    <>
      <RefreshButton id="a" />
      {['a', 'a', 'b'].map((id, index) => (
        <Suspense key={index} fallback={<p>loading</p>}>
          <History id={id} />
        </Suspense>
      ))}
    </>,
  );
  await until(() => expect(requests).toHaveLength(2));
  for (const { what, answer } of requests) answer(`old ${what}`);
  await until(() => expect(lines()).toEqual(['Refresh', 'old a', 'old a', 'old b']));

  click();
  await until(() => expect(requests).toHaveLength(3));
  await until(() => expect(lines()).toEqual(['Refreshing', 'old a', 'old a', 'old b']));

  requests[2]!.answer('new a');
  await until(() => expect(lines()).toEqual(['Refresh', 'new a', 'new a', 'old b']));
  expect(requests.map(({ what }) => what)).toEqual(['a', 'b', 'a']);
});
