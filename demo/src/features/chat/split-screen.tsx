import { useSuspenseInjected } from '@ninelives/react';
import { useSearchParams } from 'react-router';
import { ChatInjector } from './injector.ts';
import { NoSuchRoom } from './no-such-room.tsx';
import { RoomPane } from './room-pane.tsx';

export function SplitScreen() {
  return (
    <div className="split">
      <title>Split view · Ninelives chat</title>
      <h1 className="visually-hidden">Split view</h1>
      <Side param="first" label="First pane" />
      <Side param="second" label="Second pane" />
    </div>
  );
}

function Side({ param, label }: { param: string; label: string }) {
  const rooms = useSuspenseInjected(ChatInjector, 'rooms');
  const [search, setSearch] = useSearchParams();
  const id = search.get(param) ?? rooms[0]?.id;
  const room = rooms.find((room) => room.id === id);
  if (!room) return <NoSuchRoom id={id} />;

  const picker = (
    <select
      aria-label={`${label}’s room`}
      value={room.id}
      onChange={(event) =>
        setSearch({ ...Object.fromEntries(search), [param]: event.target.value })
      }
    >
      {rooms.map(({ id }) => (
        <option key={id} value={id}>
          # {id}
        </option>
      ))}
    </select>
  );
  return <RoomPane room={room} label={label} title={picker} />;
}
