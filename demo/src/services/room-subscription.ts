import type { RoomChannel } from '../features/chat/room-model.ts';
import type { ChatSocket } from './chat-socket.ts';
import type { MessageLog } from './message-log.ts';
import type { ServerFrame } from './protocol.ts';

/**
 * Keeps a room's log up to date. Each join names the last message in the log, and the server
 * answers with all that came since, so neither time away nor a dropped connection leaves a gap.
 */
export class RoomSubscription implements RoomChannel {
  private state: 'waiting' | 'joining' | 'joined' = 'waiting';
  private readonly stops: (() => void)[];

  constructor(
    readonly room: string,
    readonly connection: ChatSocket,
    private readonly log: MessageLog,
  ) {
    this.stops = [
      connection.onFrame((frame) => this.receive(frame)),
      connection.subscribe(() => this.joinWhenReady()),
      log.subscribe(() => this.joinWhenReady()),
    ];
    this.joinWhenReady();
  }

  say(author: string, text: string): Promise<void> {
    return this.connection.say(this.room, author, text);
  }

  close(): void {
    for (const stop of this.stops) stop();
    if (this.state !== 'waiting') this.connection.send({ type: 'leave', room: this.room });
  }

  private joinWhenReady(): void {
    if (this.connection.getSnapshot() !== 'online') {
      this.state = 'waiting';
    } else if (this.state === 'waiting' && this.log.loaded) {
      this.state = 'joining';
      this.connection.send({ type: 'join', room: this.room, after: this.log.lastId });
    }
  }

  // Frames meant for an earlier subscription to this room may still be on their way.
  private receive(frame: ServerFrame): void {
    if (!('room' in frame) || frame.room !== this.room || this.state === 'waiting') return;
    if (frame.type === 'joined') {
      this.state = 'joined';
      this.log.append(frame.missed);
    } else if (this.state === 'joined') {
      this.log.append([frame.message]);
    }
  }
}
