import type { ReactNode } from 'react';
import { InRoom } from '../../../chat/screens';

export default async function RoomLayout(props: {
  params: Promise<{ room: string }>;
  children: ReactNode;
}) {
  const { room } = await props.params;
  return <InRoom name={room}>{props.children}</InRoom>;
}
