import type { Connection } from '../features/common/domain.ts';
import { Store } from '../features/common/store.ts';
import type { ClientFrame, ServerFrame } from './protocol.ts';

/** A WebSocket that reconnects until it is closed. */
export class ChatSocket extends Store<Connection> {
  private readonly receivers = new Set<(frame: ServerFrame) => void>();
  private readonly unconfirmed = new Map<number, { resolve(): void; reject(error: Error): void }>();
  private socket: WebSocket;
  private retry: ReturnType<typeof setTimeout> | undefined;
  private failures = 0;
  private lastRef = 0;

  constructor(
    private readonly url: string,
    private readonly user: string,
    private readonly maxRetryDelay: number,
  ) {
    super('connecting');
    this.socket = this.connect();
  }

  onFrame(receiver: (frame: ServerFrame) => void): () => void {
    this.receivers.add(receiver);
    return () => void this.receivers.delete(receiver);
  }

  /** Tells whether there was a connection to send it on. */
  send(frame: ClientFrame): boolean {
    const open = this.socket.readyState === WebSocket.OPEN;
    if (open) this.socket.send(JSON.stringify(frame));
    return open;
  }

  /** Resolves when the server confirms the message, and rejects if the connection ends first. */
  say(room: string, author: string, text: string): Promise<void> {
    const ref = ++this.lastRef;
    return new Promise((resolve, reject) => {
      if (!this.send({ type: 'say', room, ref, author, text })) throw new Error('Not connected');
      this.unconfirmed.set(ref, { resolve, reject });
    });
  }

  close(): void {
    clearTimeout(this.retry);
    this.socket.onclose = () => this.rejectUnconfirmed();
    this.socket.close();
  }

  private connect(): WebSocket {
    const socket = new WebSocket(this.url);
    socket.onopen = () => {
      this.failures = 0;
      this.send({ type: 'hello', user: this.user });
      this.set('online');
    };
    socket.onmessage = ({ data }) => this.receive(JSON.parse(data));
    socket.onclose = () => {
      const delay = Math.min(250 * 2 ** this.failures++, this.maxRetryDelay);
      this.retry = setTimeout(() => (this.socket = this.connect()), delay);
      this.rejectUnconfirmed();
      this.set('reconnecting');
    };
    return socket;
  }

  private receive(frame: ServerFrame): void {
    if (frame.type === 'said') {
      this.unconfirmed.get(frame.ref)?.resolve();
      this.unconfirmed.delete(frame.ref);
    } else if (frame.type === 'refused') {
      console.error(`The chat server refused a frame. ${frame.reason}`);
    } else {
      for (const receiver of this.receivers) receiver(frame);
    }
  }

  private rejectUnconfirmed(): void {
    for (const { reject } of this.unconfirmed.values()) reject(new Error('The connection ended'));
    this.unconfirmed.clear();
  }
}
