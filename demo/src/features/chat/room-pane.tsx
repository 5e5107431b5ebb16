import { useInjected } from '@ninelives/react';
import { useSyncExternalStore, type ReactNode } from 'react';
import { Boundary } from '../common/boundary.tsx';
import { MAX_TEXT_LENGTH, type Room } from '../common/domain.ts';
import { ChatInjector } from './injector.ts';
import { MessageList } from './message-list.tsx';
import './chat.css';

const CONNECTION = { connecting: 'Connecting…', online: 'Online', reconnecting: 'Reconnecting…' };

export function RoomPane({ room, label, title }: { room: Room; label: string; title: ReactNode }) {
  // Above the boundary, so that the socket stays open while the next room's history loads.
  const model = useInjected(ChatInjector, 'room', room.id);
  const { connection, draft, unconfirmed } = useSyncExternalStore(
    model.subscribe,
    model.getSnapshot,
  );

  return (
    <section className="pane" aria-label={label}>
      <header className="bar">
        {title}
        <p className="topic">{room.topic}</p>
        <p className={`connection ${connection}`} role="status">
          {CONNECTION[connection]}
        </p>
      </header>

      <Boundary key={room.id} what="the messages">
        <MessageList roomId={room.id} />
      </Boundary>

      <form
        className="composer"
        onSubmit={(event) => {
          event.preventDefault();
          void model.send();
        }}
      >
        {unconfirmed && <p role="alert">The connection dropped, so this may not have arrived.</p>}
        <input
          aria-label={`Message #${room.id}`}
          placeholder={`Message #${room.id}`}
          autoComplete="off"
          maxLength={MAX_TEXT_LENGTH}
          value={draft}
          onChange={(event) => model.edit(event.target.value)}
        />
        <button disabled={connection !== 'online'}>Send</button>
      </form>
    </section>
  );
}
