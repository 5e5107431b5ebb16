import * as v from 'valibot';
import type { WebSocket } from 'ws';
import { ClientFrame, type ServerFrame } from '../src/services/protocol.ts';
import type { Rooms } from './rooms.ts';

export interface Counts {
  sockets: number;
  subscriptions: number;
}

const Incoming = v.pipe(v.string(), v.parseJson(), ClientFrame);

const send = (socket: WebSocket, frame: ServerFrame) => socket.send(JSON.stringify(frame));

/** Speaks the protocol to each socket, and passes messages on to a room's subscribers. */
export class Hub {
  /** Totals since the start. */
  readonly opened: Counts = { sockets: 0, subscriptions: 0 };
  /** The rooms that each socket has joined. A room joined twice is there twice. */
  private readonly clients = new Map<WebSocket, string[]>();

  constructor(
    private readonly rooms: Rooms,
    private readonly onChange: (open: Counts) => void,
  ) {}

  get open(): Counts {
    return { sockets: this.clients.size, subscriptions: [...this.clients.values()].flat().length };
  }

  accept(socket: WebSocket): void {
    const joined: string[] = [];
    this.clients.set(socket, joined);
    this.count('sockets');

    socket.on('message', (data) => {
      const result = v.safeParse(Incoming, String(data));
      if (result.success) return this.handle(socket, joined, result.output);
      const reason = `Bad ${v.getDotPath(result.issues[0]) ?? 'frame'}: ${result.issues[0].message}`;
      send(socket, { type: 'refused', reason });
    });
    // `ws` closes a socket that sends a broken or oversized frame. With no listener it would throw.
    socket.on('error', () => {});
    socket.on('close', () => {
      this.clients.delete(socket);
      this.onChange(this.open);
    });
  }

  post(room: string, author: string, text: string): void {
    const message = this.rooms.add(room, author, text);
    for (const [socket, joined] of this.clients) {
      if (joined.includes(room)) send(socket, { type: 'message', room, message });
    }
  }

  dropAll(): void {
    for (const socket of this.clients.keys()) socket.terminate();
  }

  private handle(socket: WebSocket, joined: string[], frame: ClientFrame): void {
    const { room } = frame;
    if (!this.rooms.has(room)) return send(socket, { type: 'refused', reason: 'No such room' });

    switch (frame.type) {
      case 'join':
        joined.push(room);
        this.count('subscriptions');
        return send(socket, {
          type: 'joined',
          room,
          missed: this.rooms.history(room, frame.after),
        });
      case 'leave':
        if (joined.includes(room)) joined.splice(joined.indexOf(room), 1);
        return this.onChange(this.open);
      case 'say':
        this.post(room, frame.author, frame.text);
        return send(socket, { type: 'said', ref: frame.ref });
    }
  }

  private count(what: keyof Counts): void {
    this.opened[what]++;
    this.onChange(this.open);
  }
}
