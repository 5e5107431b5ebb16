// Runs on Hermes, after the scripts in ../phone. It uses the app, and prints what it saw.
/* global phone */
import { Injector } from '@ninelives/api';
import { assertNoLeaks } from '@ninelives/core/inspect';
import { AppRegistry, LogBox } from 'react-native';
import { copies } from './copies.js';
import { App } from './screens.js';
import { Server } from './services.js';
import { createRegistry } from './wiring.js';

// Warnings still reach the console, but are not shown over the app.
LogBox.ignoreAllLogs();

const server = new Server();
const registry = createRegistry(server);

const steps = {
  start() {
    AppRegistry.registerComponent('app', () => App);
    AppRegistry.runApplication('app', { rootTag: 1, initialProps: { registry } });
  },
  'sign in': () => phone.press('Sign in'),
  fail: () => server.answer(new Error('Offline')),
  'try again': () => phone.press('Try again'),
  answer: () => server.answer('Buy milk'),
  refresh: () => phone.press('Refresh'),
  'answer anew': () => server.answer('Buy bread'),
  'refresh again': () => phone.press('Refresh'),
  'sign out': () => phone.press('Sign out'),
};

function messageOfMistake() {
  try {
    new Injector('missing').injectWith(registry.open(), () => {});
  } catch (error) {
    return error.message;
  }
}

async function report() {
  const story = {};
  for (const [name, step] of Object.entries(steps)) {
    step();
    // On the phone's clock this takes no time, and all that is due sooner runs first.
    await new Promise((resolve) => setTimeout(resolve, 2000));
    story[name] = { shown: phone.texts(), happened: server.news() };
  }
  assertNoLeaks(registry);
  const symbols = [typeof Symbol.dispose, typeof Symbol.asyncDispose];
  return { story, copies, symbols, mistake: messageOfMistake() };
}

report().then(
  (result) => print(JSON.stringify({ result })),
  (error) => console.error(error.stack),
);
