import { Injector, Scope } from '@ninelives/api';
import type { Message, Room } from '../common/domain.ts';
import type { Store } from '../common/store.ts';
import type { RoomModel } from './room-model.ts';

export interface ChatDelegate {
  rooms(): Promise<readonly Room[]>;
}

export const ChatInjector = new Injector<ChatDelegate>('chat');

/** Around each pane. Its key is the id of the room, which nothing inside has to pass on. */
export const RoomScope = new Scope<string>('room');

interface RoomHistory extends Store<readonly Message[]> {
  readonly room: string;
}

/** All that a pane needs. How it is made, shared and ended is the app's business. */
export interface RoomDelegate {
  model(): RoomModel;
  /** The room's messages. They stay up to date while a screen has its model. */
  history(): Promise<RoomHistory>;
  /** Loads the history again while it stays up. If that fails it rejects, and goes on trying. */
  reload(): Promise<void>;
}

export const RoomInjector = new Injector<RoomDelegate>('room');
