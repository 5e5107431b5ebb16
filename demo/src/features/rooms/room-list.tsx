import { useSuspenseInjected } from '@ninelives/react';
import { NavLink } from 'react-router';
import { RoomsInjector } from './injector.ts';

export function RoomList() {
  const rooms = useSuspenseInjected(RoomsInjector, 'rooms');
  return (
    <ul>
      {rooms.map(({ id }) => (
        <li key={id}>
          <NavLink className="room-name" to={`/rooms/${id}`}>
            {id}
          </NavLink>
        </li>
      ))}
    </ul>
  );
}
