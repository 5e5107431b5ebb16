import { withLifetime, type Registry } from '@ninelives/api';
import { configureStore, createAsyncThunk } from '@reduxjs/toolkit';
import { ChatInjector } from './chat.js';

export const services = {} as { registry: Registry };

export const send = createAsyncThunk('send', (post: { id: string; text: string }) =>
  withLifetime(services.registry, (lifetime) =>
    ChatInjector.injectWith(lifetime, (chat) => chat.room(post.id).send(post.text)),
  ),
);

const reducer = (sent = 0, action: { type: string }) => sent + Number(send.fulfilled.match(action));

export const store = configureStore({ reducer });
