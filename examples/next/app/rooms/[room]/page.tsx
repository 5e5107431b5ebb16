import { RoomScreen } from '../../../chat/screens';

/** Rendered for each request, and streamed. */
export default async function RoomPage({ params }: { params: Promise<{ room: string }> }) {
  return <RoomScreen name={(await params).room} />;
}
