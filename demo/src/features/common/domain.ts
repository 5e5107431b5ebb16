export const MAX_NAME_LENGTH = 40;
export const MAX_TEXT_LENGTH = 2000;
/** How many of a room's latest messages the server and the app keep. */
export const KEPT_MESSAGES = 200;

/** The user who has given no name. */
export const GUEST = 'guest';

export interface Room {
  readonly id: string;
  readonly topic: string;
}

export interface Message {
  /** Higher for each later message of a room. */
  readonly id: number;
  readonly author: string;
  readonly text: string;
  readonly sentAt: number;
}

export type Connection = 'connecting' | 'online' | 'reconnecting';

export const THEMES = ['system', 'light', 'dark'] as const;

export interface Preferences {
  readonly name: string;
  readonly theme: (typeof THEMES)[number];
}
