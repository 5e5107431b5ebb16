// The usual way to test a screen: a synchronous `render`, real timers, and no `act` of one's own.
import { Injector } from '@ninelives/api';
import { DependencyRegistry } from '@ninelives/core';
import { RegistryProvider, useInjected, useSuspenseInjected } from '@ninelives/react';
import { act, cleanup, fireEvent, render, screen, waitFor } from '@testing-library/react';
import { Component, Fragment, StrictMode, Suspense, useEffect, useState } from 'react';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { defer } from './support/chat.js';

const Greeting = new Injector('greeting');
const Loaded = ({ name = 'Ann' }) => <p>{useSuspenseInjected(Greeting, 'load', name)}</p>;
const Plain = ({ name = 'Ann' }) => <p>{useInjected(Greeting, 'get', name)}</p>;
const greeter = { get: (name) => `Hi ${name}`, load: async (name) => `Hi ${name}` };
const offline = new Error('offline');

class Retry extends Component {
  state = { failed: false };
  static getDerivedStateFromError = () => ({ failed: true });
  render() {
    const retry = () => this.setState({ failed: false });
    return this.state.failed ? <button onClick={retry}>Retry</button> : this.props.children;
  }
}

const quiet = (event) => event.preventDefault();

beforeEach(() => {
  globalThis.IS_REACT_ACT_ENVIRONMENT = true;
  vi.spyOn(console, 'error').mockImplementation(() => {});
  window.addEventListener('error', quiet);
});

afterEach(() => {
  cleanup();
  const isAboutFailure = (parts) => parts.includes(offline) || /^The above error/.test(parts[0]);
  const complaints = console.error.mock.calls.filter((parts) => !isAboutFailure(parts));
  vi.restoreAllMocks();
  window.removeEventListener('error', quiet);
  expect(complaints).toEqual([]);
});

describe.each([
  ['without StrictMode', Fragment],
  ['in StrictMode', StrictMode],
])('%s', (_, wrapper) => {
  const show = (registry, node) =>
    render(
      <RegistryProvider registry={registry}>
        <Retry>
          <Suspense fallback="loading">{node}</Suspense>
        </Retry>
      </RegistryProvider>,
      { wrapper },
    );
  const eager = (delegate) => new DependencyRegistry().register(Greeting, () => delegate);
  const lazy = (load) => new DependencyRegistry().registerLazy(Greeting, async () => load());

  test.each([
    ['a value', () => eager(greeter), <Loaded />],
    ['a chunk', () => lazy(() => () => greeter), <Plain />],
    ['a chunk, and then a value', () => lazy(() => () => greeter), <Loaded />],
  ])('findByText waits for %s', async (_, createRegistry, node) => {
    show(createRegistry(), node);
    expect(document.body.textContent).toBe('loading');
    await screen.findByText('Hi Ann');
  });

  test.each([
    ['a value', (get) => eager({ load: async (name) => get().load(name) })],
    ['a chunk', (get) => lazy(() => (get(), () => greeter))],
  ])('a click on retry loads %s again', async (_, createRegistry) => {
    let tries = 0;
    function get() {
      if (++tries < 3) throw offline;
      return greeter;
    }
    show(createRegistry(get), <Loaded />);
    fireEvent.click(await screen.findByText('Retry'));
    fireEvent.click(await screen.findByText('Retry'));
    await screen.findByText('Hi Ann');
    expect(tries).toBe(3);
  });

  test.each([
    ['values', (ready) => eager({ load: (name) => ready.then(() => `Hi ${name}`) }), Loaded],
    ['a chunk', (ready) => lazy(() => ready.then(() => () => greeter)), Plain],
  ])('a click may mount a second boundary that waits for %s', async (_, createRegistry, Screen) => {
    const { promise, resolve } = defer();
    function Later() {
      const [isOpen, setOpen] = useState(false);
      if (!isOpen) return <button onClick={() => setOpen(true)}>More</button>;
      return <Suspense fallback="later" children={<Screen name="Bo" />} />;
    }
    show(createRegistry(promise), [<Suspense key={1} children={<Screen />} />, <Later key={2} />]);
    fireEvent.click(screen.getByText('More'));
    resolve();
    await screen.findByText('Hi Ann');
    await screen.findByText('Hi Bo');
  });

  test('many screens may wait for one chunk', async () => {
    const names = Array.from({ length: 300 }, (_, i) => `guest ${i}`);
    const rows = names.map((name) => <Plain key={name} name={name} />);
    show(
      lazy(() => () => greeter),
      rows,
    );
    await screen.findByText('Hi guest 299', {}, { timeout: 10_000 });
  });

  test('an effect may mount a second boundary, which sends React 19 into its busy loop', async () => {
    function Later() {
      const [isOpen, setOpen] = useState(false);
      // eslint-disable-next-line react-hooks/set-state-in-effect -- That is the case under test.
      useEffect(() => setOpen(true), []);
      return isOpen && <Suspense fallback="later" children={<Loaded name="Bo" />} />;
    }
    show(eager(greeter), [<Suspense key={1} children={<Loaded />} />, <Later key={2} />]);
    await screen.findByText('Hi Ann');
    await screen.findByText('Hi Bo');
  });

  test('a load that began during findByText may be answered inside act', async () => {
    const { promise, resolve } = defer();
    const load = vi.fn(() => promise);
    show(
      lazy(() => () => ({ load })),
      <Loaded />,
    );
    await waitFor(() => expect(load).toHaveBeenCalled());
    await act(async () => resolve('Hi Ann'));
    await screen.findByText('Hi Ann');
  });
});
