import { RoomScreen } from '../../../chat/screens';

/** Rendered for each request, and streamed. The layout says which room it shows. */
export default function RoomPage() {
  return <RoomScreen />;
}
