import { ScopeProvider, useInjected } from '@ninelives/react';
import { useSyncExternalStore, type ReactNode } from 'react';
import { Boundary } from '../common/boundary.tsx';
import { MAX_TEXT_LENGTH, type Room } from '../common/domain.ts';
import { RoomInjector, RoomScope } from './injector.ts';
import { MessageList } from './message-list.tsx';
import { Reloadable } from './reloadable.tsx';
import './chat.css';

const CONNECTION = { connecting: 'Connecting…', online: 'Online', reconnecting: 'Reconnecting…' };

export function RoomPane({ room, label, title }: { room: Room; label: string; title: ReactNode }) {
  return (
    <ScopeProvider scope={RoomScope} value={room.id}>
      <Conversation label={label} title={title} topic={room.topic} />
    </ScopeProvider>
  );
}

function Conversation({ label, title, topic }: { label: string; title: ReactNode; topic: string }) {
  // Above the boundary, so that the socket stays open while the next room's history loads.
  const model = useInjected(RoomInjector, 'model');
  const { connection, draft, unconfirmed } = useSyncExternalStore(
    model.subscribe,
    model.getSnapshot,
  );

  return (
    <section className="pane" aria-label={label}>
      <header className="bar">
        {title}
        <p className="topic">{topic}</p>
        <p className={`connection ${connection}`} role="status">
          {CONNECTION[connection]}
        </p>
      </header>

      <Boundary key={model.room} what="the messages">
        <Reloadable>
          <MessageList />
        </Reloadable>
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
          aria-label={`Message #${model.room}`}
          placeholder={`Message #${model.room}`}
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
