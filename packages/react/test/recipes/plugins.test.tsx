import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry } from '@ninelives/core';
import { currentLifetime, invalidate, keyedDep, rcDep } from '@ninelives/core';
import { useInjected } from '@ninelives/react';
import { expect, test } from 'vitest';
import { createStore } from 'zustand';
import { mountApp, until } from './support.js';

const settings = createStore(() => ({ enabled: ['spelling', 'emoji'] }));
const log: string[] = [];

class Plugin implements Disposable {
  constructor(readonly name: string) {
    log.push(`start ${name}`);
  }
  [Symbol.dispose]() {
    log.push(`stop ${this.name}`);
  }
}

const EditorInjector = new Injector<{ plugins(): Plugin[] }>('editor');

class AppProvider extends ComponentProvider {
  readonly editor = this.componentWrapper(() => {
    const plugin = keyedDep((name: string) => rcDep(() => new Plugin(name)));
    const plugins = rcDep(() => settings.getState().enabled.map((name) => plugin(name)));
    currentLifetime().onDispose(settings.subscribe(() => invalidate(plugins)));
    return { plugins };
  });
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(EditorInjector, (provider) => provider.editor());

function Toolbar() {
  return useInjected(EditorInjector, 'plugins').map(({ name }) => <p key={name}>{name}</p>);
}

test('a change of the list starts and stops only the plugins that it adds and removes', async () => {
  const { render, lines } = mountApp(registry, <Toolbar />);
  await until(() => expect(lines()).toEqual(['spelling', 'emoji']));
  expect(log.splice(0)).toEqual(['start spelling', 'start emoji']);

  settings.setState({ enabled: ['tables', 'spelling'] });
  await until(() => expect(lines()).toEqual(['tables', 'spelling']));
  await until(() => expect(log).toEqual(['start tables', 'stop emoji']));

  log.length = 0;
  render(null);
  await until(() => expect(log.toSorted()).toEqual(['stop spelling', 'stop tables']));

  // The same with no screen.
  registry.create((provider) => provider.editor().plugins());
  log.length = 0;
  settings.setState({ enabled: ['spelling', 'emoji'] });
  expect(log).toEqual(['start emoji', 'stop tables']);
});
