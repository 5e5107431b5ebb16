// What the manual warns of, and the way round each.
import { Injector } from '@ninelives/api';
import { ComponentProvider, currentLifetime, DependencyRegistry, newDep } from '@ninelives/core';
import { useInjected, useSuspenseInjected } from '@ninelives/react';
import { Suspense } from 'react';
import { expect, test, vi } from 'vitest';
import { becomes, pageText, show } from './support.js';

test('an async newDep is shared under useSuspenseInjected, and a plain one is not', async () => {
  let loads = 0;
  class AppProvider extends ComponentProvider {
    readonly app = this.componentWrapper(() => ({
      load: newDep(async () => ({ text: `load ${++loads}` })),
      draft: newDep(() => ({})),
    }));
  }
  const provider = new AppProvider();
  const Notes = new Injector<{ load(): Promise<{ text: string }>; draft(text: string): object }>(
    'notes',
  );
  const registry = new DependencyRegistry(provider).register(Notes, () => provider.app());

  const drafts = new Map<string, object>();
  function Editor({ name }: { name: string }) {
    const { text } = useSuspenseInjected(Notes, 'load');
    drafts.set(name, useInjected(Notes, 'draft', text));
    return `(${text})`;
  }
  show(
    registry,
    <Suspense
      children={['a', 'b'].map((id) => (
        <Editor key={id} name={id} />
      ))}
    />,
  );
  await becomes(pageText, '(load 1)(load 1)');
  expect(drafts.get('a')).not.toBe(drafts.get('b'));
});

test("a disposable made directly in a builder or a delegate is nobody's, unless it asks", async () => {
  const disposed = vi.fn();
  const make = (name: string) => ({ [Symbol.dispose]: () => disposed(name) });
  class AppProvider extends ComponentProvider {
    readonly app = this.componentWrapper(() => ({ plain: make('in a builder') }));
  }
  const Things = new Injector<{ all(): unknown }>('things');
  const registry = new DependencyRegistry(new AppProvider()).register(Things, (provider) => ({
    all() {
      const handedOver = make('handed over');
      currentLifetime().onDispose(() => handedOver[Symbol.dispose]());
      return [provider.app().plain, make('in a method'), handedOver];
    },
    plain: make('in make'),
  }));

  Things.injectWith(registry.open(), (things) => things.all());
  await registry.dispose();
  expect(disposed.mock.calls).toEqual([['handed over']]);
});
