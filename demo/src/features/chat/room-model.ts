import type { Connection, Preferences } from '../common/domain.ts';
import { Store } from '../common/store.ts';

export interface RoomChannel {
  readonly room: string;
  readonly connection: Store<Connection>;
  /** Rejects unless the server confirms the message. */
  say(author: string, text: string): Promise<void>;
}

interface RoomState {
  readonly connection: Connection;
  readonly draft: string;
  /** The draft is a message that was sent and never confirmed. */
  readonly unconfirmed: boolean;
}

/** The state of one pane. Two panes that show the same room have one each. */
export class RoomModel extends Store<RoomState> {
  readonly room: string;
  readonly close: () => void;

  constructor(
    private readonly channel: RoomChannel,
    private readonly preferences: Store<Preferences>,
  ) {
    const { connection } = channel;
    super({ connection: connection.getSnapshot(), draft: '', unconfirmed: false });
    this.room = channel.room;
    this.close = connection.subscribe(() => this.update({ connection: connection.getSnapshot() }));
  }

  edit(draft: string): void {
    this.update({ draft, unconfirmed: false });
  }

  async send(): Promise<void> {
    const { connection, draft } = this.getSnapshot();
    const text = draft.trim();
    if (!text || connection !== 'online') return;
    this.edit('');
    try {
      await this.channel.say(this.preferences.getSnapshot().name, text);
    } catch {
      this.update({ draft: `${text} ${this.getSnapshot().draft}`.trim(), unconfirmed: true });
    }
  }

  private update(change: Partial<RoomState>): void {
    this.set({ ...this.getSnapshot(), ...change });
  }
}
