// What goes over the WebSocket, as JSON. The server imports this file too.
import * as v from 'valibot';
import { MAX_NAME_LENGTH, MAX_TEXT_LENGTH, type Message } from '../features/common/domain.ts';

const text = (max: number) => v.pipe(v.string(), v.trim(), v.nonEmpty(), v.maxLength(max));
const integer = v.pipe(v.number(), v.safeInteger());

export const Name = text(MAX_NAME_LENGTH);

export const ClientFrame = v.variant('type', [
  v.object({ type: v.literal('hello'), user: Name }),
  v.object({ type: v.literal('join'), room: v.string(), after: integer }),
  v.object({ type: v.literal('leave'), room: v.string() }),
  v.object({
    type: v.literal('say'),
    room: v.string(),
    ref: integer,
    author: Name,
    text: text(MAX_TEXT_LENGTH),
  }),
]);
export type ClientFrame = v.InferOutput<typeof ClientFrame>;

export type ServerFrame =
  | { type: 'joined'; room: string; missed: Message[] }
  | { type: 'message'; room: string; message: Message }
  | { type: 'said'; ref: number }
  | { type: 'refused'; reason: string };
