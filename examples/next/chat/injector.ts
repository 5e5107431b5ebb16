import { Injector } from '@ninelives/api';

export interface Room {
  readonly name: string;
  readonly user: string;
}

export interface ChatDelegate {
  room(name: string): Room;
  history(name: string): Promise<{ readonly messages: readonly string[] }>;
}

export const ChatInjector = new Injector<ChatDelegate>('chat');
