import * as v from 'valibot';
import type { WebSocket } from 'ws';
import { GUEST } from '../src/features/common/domain.ts';
import { ClientFrame, type ServerFrame } from '../src/services/protocol.ts';
import { channelOf, type Rooms } from './rooms.ts';
import type { Traffic } from './traffic.ts';

interface Counts {
  sockets: number;
  subscriptions: number;
}

interface Client {
  user: string;
  /** A room that is joined twice is there twice. */
  readonly joined: string[];
}

const Incoming = v.pipe(v.string(), v.parseJson(), ClientFrame);

const send = (socket: WebSocket, frame: ServerFrame) => socket.send(JSON.stringify(frame));

/** Speaks the protocol to each socket, and passes messages on to a room's subscribers. */
export class Hub {
  /** Totals since the start. */
  readonly opened: Counts = { sockets: 0, subscriptions: 0 };
  private readonly clients = new Map<WebSocket, Client>();

  constructor(
    private readonly rooms: Rooms,
    private readonly traffic: Traffic,
    private readonly onChange: (open: Counts) => void,
  ) {}

  get open(): Counts {
    const subscriptions = [...this.clients.values()].flatMap(({ joined }) => joined).length;
    return { sockets: this.clients.size, subscriptions };
  }

  accept(socket: WebSocket): void {
    const client: Client = { user: GUEST, joined: [] };
    this.clients.set(socket, client);
    this.count('sockets');

    socket.on('message', (data) => {
      const result = v.safeParse(Incoming, String(data));
      if (result.success) return this.handle(socket, client, result.output);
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

  post(room: string, author: string, text: string, user = GUEST): void {
    const message = this.rooms.add(room, user, author, text);
    for (const [socket, client] of this.clients) {
      const mayRead = channelOf(room, client.user) === channelOf(room, user);
      if (mayRead && client.joined.includes(room)) send(socket, { type: 'message', room, message });
    }
  }

  dropAll(): void {
    for (const socket of this.clients.keys()) socket.terminate();
  }

  private handle(socket: WebSocket, client: Client, frame: ClientFrame): void {
    if (frame.type === 'hello') client.user = frame.user;
    this.traffic.note(client.user, frame.type);
    if (frame.type === 'hello') return;

    const { user, joined } = client;
    const { room } = frame;
    if (!this.rooms.has(room)) return send(socket, { type: 'refused', reason: 'No such room' });

    switch (frame.type) {
      case 'join':
        joined.push(room);
        this.count('subscriptions');
        return send(socket, {
          type: 'joined',
          room,
          missed: this.rooms.history(room, user, frame.after),
        });
      case 'leave':
        if (joined.includes(room)) joined.splice(joined.indexOf(room), 1);
        return this.onChange(this.open);
      case 'say':
        this.post(room, frame.author, frame.text, user);
        return send(socket, { type: 'said', ref: frame.ref });
    }
  }

  private count(what: keyof Counts): void {
    this.opened[what]++;
    this.onChange(this.open);
  }
}
