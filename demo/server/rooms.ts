import { KEPT_MESSAGES, type Message, type Room } from '../src/features/common/domain.ts';

const seeds = [
  {
    id: 'general',
    topic: 'Start here',
    tips: [
      'Welcome! Open this page in a second tab, and you have someone to talk to.',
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
];

/** The rooms and their latest messages, in memory. */
export class Rooms {
  readonly list: Room[] = seeds.map(({ id, topic }) => ({ id, topic }));
  private readonly messages = new Map<string, Message[]>(
    seeds.map(({ id, tips }) => [
      id,
      tips.map((text, i) => ({ id: i + 1, author: 'Ninelives bot', text, sentAt: Date.now() })),
    ]),
  );
  private lastId = 0;

  has(room: string): boolean {
    return this.messages.has(room);
  }

  history(room: string, after = 0): Message[] {
    return (this.messages.get(room) ?? []).filter(({ id }) => id > after);
  }

  add(room: string, author: string, text: string): Message {
    const sentAt = Date.now();
    // Ids follow the clock, so that they still rise for a client that outlives this process.
    this.lastId = Math.max(this.lastId + 1, sentAt);
    const message = { id: this.lastId, author, text, sentAt };
    this.messages.set(room, [...this.history(room), message].slice(-KEPT_MESSAGES));
    return message;
  }
}
