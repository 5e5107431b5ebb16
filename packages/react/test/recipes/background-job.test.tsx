import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, rcDep } from '@ninelives/core';
import { useInjectedCallback } from '@ninelives/react';
import { expect, test } from 'vitest';
import { createBackend, mountApp, until } from './support.js';

const { requests, request } = createBackend();
const log: string[] = [];
const showToast = (message: string) => log.push(message);
const showError = (error: Error) => log.push(`error: ${error.message}`);

class Exporter implements Disposable {
  constructor() {
    log.push('open');
  }
  export(id: string) {
    return request(id);
  }
  [Symbol.dispose]() {
    log.push('close');
  }
}

const ReportInjector = new Injector<{ export(id: string): Promise<string> }>('reports');

class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => ({ exporter: rcDep(() => new Exporter()) }));
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(ReportInjector, (provider) => ({
  export: (id) => provider.app().exporter().export(id),
}));

function ExportButton({ id }: { id: string }) {
  const exportReport = useInjectedCallback(ReportInjector, 'export');
  return <button onClick={() => exportReport(id).then(showToast, showError)}>Export</button>;
}

test('jobs share a service from the first click until the last has settled, with the screen gone', async () => {
  const { render, lines, click } = mountApp(
    registry,
    <>
      <ExportButton id="a" />
      <ExportButton id="b" />
    </>,
  );
  await until(() => expect(lines()).toEqual(['Export', 'Export']));
  expect(log).toEqual([]);

  click(0);
  click(1);
  expect(log).toEqual(['open']);
  render(<p>elsewhere</p>);
  await until(() => expect(lines()).toEqual(['elsewhere']));

  requests[0]!.answer('a is ready');
  await until(() => expect(log).toEqual(['open', 'a is ready']));
  requests[1]!.fail(new Error('b is too big'));
  await until(() => expect(log).toEqual(['open', 'a is ready', 'close', 'error: b is too big']));
});
