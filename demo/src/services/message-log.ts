import type { HistoryState } from '../features/chat/injector.ts';
import { KEPT_MESSAGES, type Message } from '../features/common/domain.ts';
import { Store } from '../features/common/store.ts';
import type { ChatApi } from './chat-api.ts';

/** A room's latest messages. It has no use for the socket, so it is cheap to keep. */
export class MessageLog extends Store<HistoryState> {
  loaded = false;

  constructor(
    readonly room: string,
    private readonly api: ChatApi,
  ) {
    super({ messages: [], isFailing: false });
  }

  get lastId(): number {
    return this.getSnapshot().messages.at(-1)?.id ?? 0;
  }

  /** Takes the server's word for all but the messages that have come since it answered. */
  async load(signal: AbortSignal): Promise<this> {
    const history = await this.api.history(this.room, signal).catch((error: unknown) => {
      if (!signal.aborted) this.set({ ...this.getSnapshot(), isFailing: true });
      throw error;
    });
    this.loaded = true;
    const newest = history.at(-1)?.id ?? 0;
    const since = this.getSnapshot().messages.filter(({ id }) => id > newest);
    this.set({ messages: [...history, ...since].slice(-KEPT_MESSAGES), isFailing: false });
    return this;
  }

  append(incoming: readonly Message[]): void {
    const { messages, isFailing } = this.getSnapshot();
    const unseen = incoming.filter(({ id }) => id > this.lastId);
    this.set({ messages: [...messages, ...unseen].slice(-KEPT_MESSAGES), isFailing });
  }
}
