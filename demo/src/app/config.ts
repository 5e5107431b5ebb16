import { readProperties } from '@ninelives/config';
import * as v from 'valibot';
import { Name } from '../services/protocol.ts';
import file from './app.properties?raw';

const path = v.pipe(v.string(), v.startsWith('/'));
const wholeNumber = v.pipe(v.string(), v.digits(), v.transform(Number));

export const config = readProperties(file, import.meta.env).parse(
  v.object({
    'api.path': path,
    'socket.path': path,
    'socket.maxRetryDelay': wholeNumber,
    'room.keepAlive': wholeNumber,
    'room.maxIdle': wholeNumber,
    'user.guestName': Name,
  }),
);
