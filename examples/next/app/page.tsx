import { InRoom, RoomScreen } from '../chat/screens';

/** Rendered once, by `next build`. */
export default function LobbyPage() {
  return (
    <InRoom name="lobby">
      <RoomScreen />
    </InRoom>
  );
}
