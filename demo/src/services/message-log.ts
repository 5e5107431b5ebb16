import { KEPT_MESSAGES, type Message } from '../features/common/domain.ts';
import { Store } from '../features/common/store.ts';
import type { ChatApi } from './chat-api.ts';

/** A room's latest messages. It has no use for the socket, so it is cheap to keep. */
export class MessageLog extends Store<readonly Message[]> {
  loaded = false;

  constructor(
    private readonly room: string,
    private readonly api: ChatApi,
  ) {
    super([]);
  }

  get lastId(): number {
    return this.getSnapshot().at(-1)?.id ?? 0;
  }

  async load(signal: AbortSignal): Promise<this> {
    const history = await this.api.history(this.room, signal);
    this.loaded = true;
    this.append(history);
    return this;
  }

  append(messages: readonly Message[]): void {
    const unseen = messages.filter(({ id }) => id > this.lastId);
    this.set([...this.getSnapshot(), ...unseen].slice(-KEPT_MESSAGES));
  }
}
