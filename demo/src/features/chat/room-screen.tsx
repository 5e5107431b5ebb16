import { useSuspenseInjected } from '@ninelives/react';
import { useParams } from 'react-router';
import { ChatInjector } from './injector.ts';
import { NoSuchRoom } from './no-such-room.tsx';
import { RoomPane } from './room-pane.tsx';

export function RoomScreen() {
  const { id } = useParams();
  const room = useSuspenseInjected(ChatInjector, 'rooms').find((room) => room.id === id);
  if (!room) return <NoSuchRoom id={id} />;

  return (
    <>
      <title>{`#${room.id} · Ninelives chat`}</title>
      <RoomPane room={room} label="Room" title={<h1 className="room-name">{room.id}</h1>} />
    </>
  );
}
