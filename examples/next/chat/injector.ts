import { Injector, Scope } from '@ninelives/api';

export interface Room {
  readonly name: string;
  readonly user: string;
}

/** All are of the room that the screen is in. */
export interface ChatDelegate {
  room(): Room;
  history(): Promise<{ readonly messages: readonly string[] }>;
  reload(): Promise<void>;
}

export const ChatInjector = new Injector<ChatDelegate>('chat');

/** Its key is the room's name. */
export const RoomScope = new Scope<string>('room');
