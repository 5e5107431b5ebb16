import { withLifetime, type Registry } from '@ninelives/api';
import { configureStore, createAsyncThunk } from '@reduxjs/toolkit';
import { ChatInjector } from './chat.js';

const createThunk = createAsyncThunk.withTypes<{ extra: Registry }>();

export const send = createThunk('send', (post: { id: string; text: string }, { extra }) =>
  withLifetime(extra, (lifetime) =>
    ChatInjector.injectWith(lifetime, (chat) => chat.room(post.id).send(post.text)),
  ),
);

const reducer = (sent = 0, action: { type: string }) => sent + Number(send.fulfilled.match(action));

export const createStore = (registry: Registry) =>
  configureStore({
    reducer,
    middleware: (defaults) => defaults({ thunk: { extraArgument: registry } }),
  });
