/* global test, expect, beforeEach, afterEach, jest */
import { runInNewContext } from 'node:vm';
import { createHarness } from '@ninelives/testing';
import { act, fireEventAsync, renderAsync, screen } from '@testing-library/react-native';
import { copies } from './copies.js';
import { App } from './screens.js';
import { Server } from './services.js';
import { createRegistry } from './wiring.js';

let server;
let harness;

const press = (label) => fireEventAsync.press(screen.getByLabelText(label));
const answer = (reply) => act(async () => server.answer(reply));

beforeEach(async () => {
  jest.spyOn(console, 'error').mockImplementation(() => {});
  jest.spyOn(console, 'warn').mockImplementation(() => {});
  server = new Server();
  harness = createHarness({ registry: createRegistry(server) });
  await renderAsync(<App registry={harness.registry} />);
  await press('Sign in');
});

// By now Testing Library has unmounted the app.
afterEach(async () => {
  await harness.dispose();
  const complaints = [console.error, console.warn].flatMap((spy) => spy.mock.calls);
  jest.restoreAllMocks();
  expect(complaints).toEqual([]);
});

test('nothing has added the dispose symbols', () => {
  // Node 24 is the first whose engine has them.
  const native = runInNewContext('[Symbol.dispose, Symbol.asyncDispose]');
  expect([Symbol.dispose, Symbol.asyncDispose]).toEqual([...native]);
});

test('import and require give one copy of each entry', () => {
  expect(copies).toEqual({ api: 1, config: 1, core: 1, handover: 1, inspect: 1, react: 1 });
});

test('a screen has its services as it mounts, and each is built once', () => {
  expect(screen.getByText('Ada')).toBeOnTheScreen();
  expect(server.news()).toEqual(['open socket', 'open session', 'request']);
});

test('a fallback shows until the load has come', async () => {
  expect(screen.getByText('Loading')).toBeOnTheScreen();
  await answer('Buy milk');
  expect(screen.getByText('Buy milk')).toBeOnTheScreen();
  expect(screen.queryByText('Loading')).toBeNull();
});

test('a failure reaches the boundary, and a reset loads again', async () => {
  const failure = new Error('Offline');
  server.news();
  await answer(failure);
  expect(screen.getByText('Offline')).toBeOnTheScreen();
  expect(server.news()).toEqual([]);
  // React logs each error that a boundary catches.
  expect(console.error.mock.calls).toEqual([expect.arrayContaining([failure])]);
  console.error.mockClear();

  await press('Try again');
  await answer('Buy milk');
  expect(screen.getByText('Buy milk')).toBeOnTheScreen();
  expect(server.news()).toEqual(['request']);
});

test('a refresh keeps the old content up until the new has come', async () => {
  await answer('Buy milk');
  await press('Refresh');
  expect(screen.getByText('Buy milk')).toBeOnTheScreen();
  expect(screen.queryByText('Loading')).toBeNull();
  await answer('Buy bread');
  expect(screen.getByText('Buy bread')).toBeOnTheScreen();
});

test('a sign-out aborts the load, and disposes each service before what it used', async () => {
  server.news();
  await press('Sign out');
  expect(screen.getByLabelText('Sign in')).toBeOnTheScreen();
  expect(server.news()).toEqual(['abort', 'close session', 'close socket']);
});
