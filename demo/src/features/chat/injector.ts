import { Injector } from '@ninelives/api';
import type { Message, Room } from '../common/domain.ts';
import type { Store } from '../common/store.ts';
import type { RoomModel } from './room-model.ts';

/** All that the chat screens need. How it is made, shared and ended is the app's business. */
export interface ChatDelegate {
  rooms(): Promise<readonly Room[]>;
  room(id: string): RoomModel;
  /** A room's messages. They stay up to date while a screen has that room's model. */
  history(id: string): Promise<Store<readonly Message[]>>;
}

export const ChatInjector = new Injector<ChatDelegate>('chat');
