import { useSuspenseInjected } from '@ninelives/react';
import { useSyncExternalStore } from 'react';
import { RoomInjector } from './injector.ts';

const clock = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });

const hueOf = (name: string) =>
  [...name].reduce((hue, letter) => (hue * 31 + letter.charCodeAt(0)) % 360, 0);

export function MessageList() {
  const history = useSuspenseInjected(RoomInjector, 'history');
  const messages = useSyncExternalStore(history.subscribe, history.getSnapshot);

  return (
    <div className="messages" role="log" aria-label={`Messages in #${history.room}`} tabIndex={0}>
      <ol>
        {messages.map(({ id, author, text, sentAt }) => (
          <li key={id}>
            <span
              className="avatar"
              style={{ background: `oklch(50% 0.13 ${hueOf(author)})` }}
              aria-hidden
            >
              {[...author][0]}
            </span>
            <div>
              <bdi>{author}</bdi>{' '}
              <time dateTime={new Date(sentAt).toISOString()}>{clock.format(sentAt)}</time>
              <p dir="auto">{text}</p>
            </div>
          </li>
        ))}
      </ol>
    </div>
  );
}
