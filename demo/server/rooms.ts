import { KEPT_MESSAGES, type Message, type Room } from '../src/features/common/domain.ts';

/** The room that each user has to themselves. */
const NOTES = 'notes';
/** Long enough to watch what the app does meanwhile. */
const NOTES_DELAY = 1500;

const seeds = [
  {
    id: 'general',
    topic: 'Start here',
    tips: [
      'Welcome! Open this page in a second tab under another name, and you have someone to talk to.',
      'Each service here lives as long as a screen needs it. Watch your terminal as you click around: the server prints its sockets and subscriptions.',
      'Changing rooms keeps the one socket. Settings needs none, so going there closes it.',
    ],
  },
  {
    id: 'design',
    topic: 'One room, two panes',
    tips: ['Show this room twice in the split view: two drafts, and one subscription.'],
  },
  {
    id: 'engineering',
    topic: 'Hot reload',
    tips: [
      'Edit a screen in src/features, and the socket stays open.',
      'Edit src/app/provider.ts, and this screen moves to new services without a page load.',
    ],
  },
  {
    id: 'random',
    topic: 'Everything else',
    tips: [
      'Leave and come back: a recent room is there at once, and catches up on what it missed.',
    ],
  },
  {
    id: NOTES,
    topic: 'Yours alone, and slow to load',
    tips: [
      'Press Reload: these messages stay up until the new ones have come.',
      'Go offline in your browser’s devtools and press it again: they still stay, and it keeps trying.',
      'Sign out while it loads: the request is aborted, and the next user has notes of their own.',
    ],
  },
];

/** Names the messages that a user sees in a room. */
export function channelOf(room: string, user: string): string {
  return room === NOTES ? `${room}/${user}` : room;
}

/** How many milliseconds the server takes over a room's history. */
export const delayOf = (room: string): number => (room === NOTES ? NOTES_DELAY : 0);

/** The rooms and their latest messages, in memory. */
export class Rooms {
  readonly list: Room[] = seeds.map(({ id, topic }) => ({ id, topic }));
  private readonly tips = new Map<string, Message[]>(
    seeds.map(({ id, tips }) => [
      id,
      tips.map((text, i) => ({ id: i + 1, author: 'Ninelives bot', text, sentAt: Date.now() })),
    ]),
  );
  private readonly channels = new Map<string, Message[]>();
  private lastId = 0;

  has(room: string): boolean {
    return this.tips.has(room);
  }

  history(room: string, user: string, after = 0): Message[] {
    const messages = this.channels.get(channelOf(room, user)) ?? this.tips.get(room) ?? [];
    return messages.filter(({ id }) => id > after);
  }

  add(room: string, user: string, author: string, text: string): Message {
    const sentAt = Date.now();
    // Ids follow the clock, so that they still rise for a client that outlives this process.
    this.lastId = Math.max(this.lastId + 1, sentAt);
    const message = { id: this.lastId, author, text, sentAt };
    const messages = [...this.history(room, user), message];
    this.channels.set(channelOf(room, user), messages.slice(-KEPT_MESSAGES));
    return message;
  }
}
