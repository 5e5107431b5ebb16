import { KEPT_MESSAGES, type Message } from '../features/common/domain.ts';
import { Store } from '../features/common/store.ts';
import type { ChatApi } from './chat-api.ts';

/** A room's latest messages. It has no use for the socket, so it is cheap to keep. */
export class MessageLog extends Store<readonly Message[]> {
  loaded = false;

  constructor(
    readonly room: string,
    private readonly api: ChatApi,
  ) {
    super([]);
  }

  get lastId(): number {
    return this.getSnapshot().at(-1)?.id ?? 0;
  }

  /** Takes the server's word for all but the messages that have come since it answered. */
  async load(signal: AbortSignal): Promise<this> {
    const history = await this.api.history(this.room, signal);
    this.loaded = true;
    const newest = history.at(-1)?.id ?? 0;
    const since = this.getSnapshot().filter(({ id }) => id > newest);
    this.set([...history, ...since].slice(-KEPT_MESSAGES));
    return this;
  }

  append(incoming: readonly Message[]): void {
    const unseen = incoming.filter(({ id }) => id > this.lastId);
    this.set([...this.getSnapshot(), ...unseen].slice(-KEPT_MESSAGES));
  }
}
