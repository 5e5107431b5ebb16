import { RoomScreen } from '../chat/screens';

/** Rendered once, by `next build`. */
export default function LobbyPage() {
  return <RoomScreen name="lobby" />;
}
