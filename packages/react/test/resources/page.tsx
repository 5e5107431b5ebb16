// The page of the browser tests, which work it through `window.app`.
import { DependencyRegistry, invalidate, refresh } from '@ninelives/core';
import { assertNoLeaks } from '@ninelives/core/inspect';
import { RegistryProvider, useInjectedState, useSuspenseInjected } from '@ninelives/react';
import { getObserverTree, runInAction } from 'mobx';
import { startTransition, StrictMode, Suspense, useEffect } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { AppProvider } from './provider.js';
import { AppInjector, Connection } from './screens.js';
import { file, payments, settings } from './services.js';
import { spies } from './spies.js';

const provider = new AppProvider();
const registry = new DependencyRegistry(provider);
registry.register(AppInjector, () => provider.app());
const deps = registry.create(() => provider.app());

/** Each value that a screen has shown. */
const values = new Set();

function Shared({ name }) {
  const value = useSuspenseInjected(AppInjector, name);
  useEffect(() => void values.add(value), [value]);
  return <p>ready</p>;
}

function Exclusive({ name, id }) {
  const { status, value, error, retry } = useInjectedState(AppInjector, name, id);
  useEffect(() => void (value && values.add(value)), [value]);
  return <p onClick={retry}>{error ? (error.code ?? String(error)) : status}</p>;
}

const root = createRoot(document.getElementById('root'));

function render(screens, schedule = flushSync) {
  schedule(() =>
    root.render(
      <StrictMode>
        <RegistryProvider registry={registry}>
          <Suspense>{screens}</Suspense>
        </RegistryProvider>
      </StrictMode>,
    ),
  );
}

async function cameraIds() {
  const devices = await navigator.mediaDevices.enumerateDevices();
  return devices.filter(({ kind }) => kind === 'videoinput').map(({ deviceId }) => deviceId);
}

const keys = { camera: await cameraIds(), journal: ['ann', 'bob'], lock: ['ann', 'bob'] };

window.app = {
  /** Shows this many screens that use one dep. */
  share: (name, length) =>
    render(Array.from({ length }, (_, key) => <Shared key={key} name={name} />)),
  /** Shows a screen for each of these keys of an exclusive dep, which are 0 or 1. */
  show: (name, ...indexes) =>
    render(indexes.map((at, key) => <Exclusive key={key} name={name} id={keys[name][at]} />)),
  /** Goes to another screen, as a router would. */
  navigate: (name, at) =>
    render([<Exclusive key="other" name={name} id={keys[name][at]} />], startTransition),
  showConnection: () => render(<Connection />),
  leave: () => render(null),
  invalidate: (name) => invalidate(deps[name]),
  refresh: (name) => refresh(deps[name]),
  assertNoLeaks: () => assertNoLeaks(registry),
  latest: () => [...values].at(-1),
  values,
  keys,
  spies,
  file,
  payments,
  setCurrency: (currency) => runInAction(() => (settings.currency = currency)),
  reactions: () => getObserverTree(settings, 'currency').observers?.length ?? 0,
};
